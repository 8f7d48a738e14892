import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { Refusal } from '../../refusal.ts';
import { LIMITS, megabytes } from '../limits.ts';

type Parsed = Record<string, unknown>;

/** An element that knows whether it was read, so that no term of a confirmation goes unnoticed. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  text = '';
  isRead = false;

  constructor(
    readonly name: string,
    readonly attributes: Readonly<Record<string, string | undefined>>,
  ) {}

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** The first element along a path such as `amount/variance`. */
  at(path: string): XmlElement | undefined {
    return path.split('/').reduce<XmlElement | undefined>((element, name) => element?.all(name)[0], this);
  }

  /** Marks all that lies along the path as read, and gives its text. */
  read(path: string): string | undefined {
    const element = this.at(path);
    if (element) element.isRead = true;
    return element?.text || undefined;
  }

  descendants(into: XmlElement[] = []): XmlElement[] {
    for (const child of this.children) {
      into.push(child);
      child.descendants(into);
    }
    return into;
  }

  find(name: string): XmlElement | undefined {
    return this.descendants().find((element) => element.name === name);
  }
}

function fill(parent: XmlElement, nodes: readonly Parsed[]): XmlElement {
  for (const { ':@': attributes = {}, ...node } of nodes) {
    for (const [name, content] of Object.entries(node)) {
      if (!Array.isArray(content)) parent.text += String(content);
      else parent.children.push(fill(new XmlElement(name, attributes as Record<string, string>), content));
    }
  }
  return parent;
}

/** The document, above its root. It may declare no entities, so nothing is fetched and nothing multiplies. */
export function parseXml(file: string, text: string): XmlElement {
  if (text.length > LIMITS.xmlBytes) {
    throw new Refusal(
      `${file} is more than ${megabytes(LIMITS.xmlBytes)} of XML. Split it into smaller files.`,
    );
  }
  if (text.includes('<!ENTITY')) {
    throw new Refusal(
      `${file} declares XML entities, which are never resolved. Write their values out and remove the DOCTYPE.`,
    );
  }
  const xml = text.trimStart();
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) {
    throw new Refusal(
      `${file} is not well-formed XML at line ${verdict.err.line}. Export the confirmation again.`,
    );
  }
  const parser = new XMLParser({
    preserveOrder: true,
    removeNSPrefix: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignorePiTags: true,
    parseTagValue: false,
    // Without this, characters written by number would stay as written.
    htmlEntities: true,
    maxNestedTags: LIMITS.nesting,
  });
  try {
    return fill(new XmlElement('', {}), parser.parse(xml));
  } catch {
    throw new Refusal(
      `${file} is XML that is damaged or nested more than ${LIMITS.nesting} levels deep. Export the confirmation again.`,
    );
  }
}
