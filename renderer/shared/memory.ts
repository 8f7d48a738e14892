export function recall<Value>(key: string): Value | undefined {
  return (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? undefined;
}

export function remember(key: string, value: unknown): void {
  localStorage.setItem(key, JSON.stringify(value));
}
