// The part of XML that workbooks and XTbML use, in one pass. No document type is accepted, so no entity can expand.
import { InputError } from '../../core/errors.js';
import { requireWithin } from './limits.js';

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  /** `attributes` is the rest of the tag, for {@link attribute}. */
  open?(name: string, attributes: string): void;
  /** `text` is what stands since the last tag: for an element without children, its content. */
  close?(name: string, text: string): void;
}

/** Shows one document to a visitor. */
export type Visit = (visitor: XmlVisitor) => void;

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function resolveEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(amp|lt|gt|quot|apos));/g, (whole, code, name) => {
    if (name) return ENTITIES[name];
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

export function attribute(attributes: string, name: string): string | undefined {
  const pair = /\s+(?:[\w.-]+:)?([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  for (let match = pair.exec(attributes); match; match = pair.exec(attributes)) {
    if (match[1] === name) return resolveEntities(match[2] ?? match[3]);
  }
  return undefined;
}

export function isSet(attributes: string, name: string): boolean {
  return /^(1|true)$/.test(attribute(attributes, name) ?? '');
}

/** The index of the `>` that ends the tag at `start`, or -1. One may also stand inside a quoted value. */
function tagEnd(xml: string, start: number): number {
  for (let at = start; at < xml.length; at++) {
    const code = xml.charCodeAt(at);
    if (code === 62) return at;
    if (code === 34 || code === 39) at = xml.indexOf(xml[at], at + 1);
    if (at < 0) break;
  }
  return -1;
}

export function visitXml(xml: string, field: string, visitor: XmlVisitor): void {
  const fail = (problem: string): never => {
    throw new InputError('format', field, `holds XML that ${problem}`);
  };
  const found = (index: number): number => (index < 0 ? fail('is cut short') : index);
  const opened: string[] = [];
  let text = '';
  for (let at = 0, start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', at)) {
    if (start > at) text += resolveEntities(xml.slice(at, start));
    const first = xml[start + 1];
    if (first === '?') at = found(xml.indexOf('?>', start)) + 2;
    else if (first === '!') {
      if (xml.startsWith('<!--', start)) at = found(xml.indexOf('-->', start)) + 3;
      else if (xml.startsWith('<![CDATA[', start)) {
        at = found(xml.indexOf(']]>', start)) + 3;
        text += xml.slice(start + 9, at - 3);
      } else fail('declares a document type, which is not supported');
    } else {
      const end = found(tagEnd(xml, start));
      const isEmpty = xml[end - 1] === '/';
      const nameStart = start + (first === '/' ? 2 : 1);
      const bodyEnd = isEmpty ? end - 1 : end;
      let nameEnd = nameStart;
      while (nameEnd < bodyEnd && xml.charCodeAt(nameEnd) > 32) nameEnd++;
      const qualified = xml.slice(nameStart, nameEnd);
      const name = qualified.slice(qualified.indexOf(':') + 1);
      if (first === '/') {
        if (opened.pop() !== name) fail(`closes <${name.slice(0, 60)}> out of turn`);
        visitor.close?.(name, text);
      } else {
        visitor.open?.(name, xml.slice(nameEnd, bodyEnd));
        if (isEmpty) visitor.close?.(name, '');
        else requireWithin('levels of nesting', opened.push(name), field);
      }
      text = '';
      at = end + 1;
    }
  }
  if (opened.length > 0) fail('is cut short');
}
