// What the command line offers: its help, and the keys of a study.
import { COMMAND, run } from './project.js';

export const printed = (...words) => run('.', process.execPath, [COMMAND, ...words]);

/** The help of the program and of each command, as Markdown. */
export async function commandReport() {
  const overview = await printed('--help');
  const pages = [overview];
  for (const [, name] of overview.matchAll(/^ {2}(?!help)([a-z]+) /gm)) pages.push(await printed(name, '--help'));
  return pages.map((page) => `\`\`\`text\n${page}\`\`\`\n`).join('\n');
}

/** Each command, argument, flag, choice, variable and calculation of such a report, after its command. */
export function wordsOf(report) {
  return report.split('Usage: ').flatMap((page) => {
    const command = page.match(/^[\w -]*\w/)?.[0];
    const terms = [...page.matchAll(/^ {2}(?:(-\w), )?([\w-]+(?: <)?)/gm)].flatMap(([, ...names]) => names);
    const choices = [...page.matchAll(/\(choices:([^)]*)\)/g)].flatMap(([, list]) => list.match(/"\w+"/g));
    const variables = page.match(/SOLVENCY_KIT_\w+/g) ?? [];
    return [...terms, ...choices, ...variables].filter(Boolean).map((word) => `${command} ${word}`);
  });
}

/** The path of each key that a JSON Schema allows, and of each value that it lists. */
export function keysOf(schema) {
  function walk(node, path, trail) {
    if (typeof node === 'boolean') return node ? [path] : [];
    if (node.$ref) {
      const name = node.$ref.split('/').at(-1);
      return trail.includes(name) ? [] : walk(schema.definitions[name], path, [...trail, name]);
    }
    const alternatives = [node.anyOf, node.oneOf, node.allOf, node.then, node.else].flat().filter(Boolean);
    const members = [node.items, node.additionalProperties].flat().filter((member) => typeof member === 'object');
    return [
      path,
      ...(node.enum ?? ('const' in node ? [node.const] : [])).map((value) => `${path} = ${value}`),
      ...alternatives.flatMap((alternative) => walk(alternative, path, trail)),
      ...members.flatMap((member) => walk(member, `${path}[]`, trail)),
      ...Object.entries(node.properties ?? {}).flatMap(([key, value]) => walk(value, `${path}.${key}`, trail)),
    ];
  }
  return walk(schema, 'study', []);
}
