export * from '#core/figures.ts';
