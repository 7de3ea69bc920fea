import { printable } from './wording.js';

/** Text as it may stand in HTML or XML, between tags or in a quoted attribute. */
export function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An element. Its attributes are escaped here; its content is markup already. */
export function tag(name: string, attributes: Readonly<Record<string, string | number>>, ...content: string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${name}${pairs.join('')}>${content.join('')}</${name}>`;
}
