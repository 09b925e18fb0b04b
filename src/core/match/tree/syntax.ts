// Reads a tree's YAML into plain items, and refuses YAML that is valid but not what its writer meant.
import type { ParsedNode, Scalar } from 'yaml';
import { yaml } from '../../util/libraries';
import { limits } from '../../util/limits';
import { checkComments, YamlSource } from '../data/formats/yaml/source';
import { SyntaxProblem, tooDeep, tooManyEntries } from '../data/syntax-problem';
import type { TreeItem } from './model';

export interface YamlItem extends TreeItem {
  children?: YamlItem[];
  /** Where it is typed. All but the name may be aliases. */
  nodes: { whole: ParsedNode; name: Scalar.Parsed; key?: ParsedNode; value?: ParsedNode | null };
}

export interface YamlItems {
  list: YamlItem[];
  node?: ParsedNode | null;
}

export function readItems(text: string): YamlItems {
  const { isMap, isScalar, isSeq } = yaml();
  const source = parse(text);
  let entries = 0;

  const isEmpty = (node: ParsedNode | null): boolean =>
    !node || (isScalar(node) && node.type === 'PLAIN' && node.source === '');

  function resolve(given: ParsedNode): ReturnType<YamlSource['resolve']> {
    const node = source.resolve(given);
    const at = node.range[0];
    if (node.tag) throw new SyntaxProblem('YAML reads "!" as the start of a tag', at);
    if (node.anchor && !source.isAliased(node)) throw new SyntaxProblem('YAML reads "&" as the start of an anchor', at);
    if (isScalar(node) && node.type === 'PLAIN') checkPlain(node, text);
    return node;
  }

  function readList(node: ParsedNode, depth: number): YamlItem[] {
    if (depth > limits.depth) throw tooDeep(node.range[0]);
    if (isSeq(node)) return node.items.map((item) => readItem(item, depth));
    if (isMap(node) && node.items.length === 0) return [];
    const hint =
      isMap(node) && node.flow && depth > 1
        ? 'content that starts with "{" must be quoted'
        : 'each entry must start with "- "';
    throw new SyntaxProblem(hint, node.range[0]);
  }

  function readName(given: ParsedNode | null, offset: number, whole: ParsedNode): YamlItem {
    const node = given && resolve(given);
    if (isEmpty(node)) throw new SyntaxProblem('this entry has no name', offset);
    if (!isScalar(node)) throw new SyntaxProblem('YAML reads this as a list or map, not as a name', offset);
    return { name: node.source, isQuoted: node.type !== 'PLAIN', offset, nodes: { whole, name: node } };
  }

  function readItem(given: ParsedNode, depth: number): YamlItem {
    if (++entries > limits.treeEntries) throw tooManyEntries(given.range[0]);
    const node = resolve(given);
    if (!isMap(node) || node.flow || node.items.length === 0) return readName(node, node.range[0], given);
    const [first, second] = node.items;
    if (second) {
      const hint = 'this entry has two keys. Start a new entry with "- ", and indent it to make it a child';
      throw new SyntaxProblem(hint, second.key.range[0]);
    }
    const item = readName(first!.key, node.range[0], given);
    if (node === given) Object.assign(item.nodes, { key: first!.key, value: first!.value });
    const value = first!.value && resolve(first!.value);
    if (isEmpty(value)) return { ...item, children: [] };
    if (!isScalar(value)) return { ...item, children: readList(value!, depth + 1) };
    if (
      value === first!.value &&
      value.type === 'PLAIN' &&
      /\n *$/.test(text.slice(first!.key.range[1], value.range[0]))
    ) {
      throw new SyntaxProblem(
        'a child must start with "- ", and content on lines of its own needs "|" after the ":"',
        value.range[0],
      );
    }
    return { ...item, content: value.source };
  }

  const [document, second] = source.documents;
  if (second)
    throw new SyntaxProblem(
      'a tree is one YAML document, and "---" or "..." ends it. Write "- ..." for "anything else"',
      second.range[0],
    );
  if (!document || isEmpty(document.contents)) return { list: [] };
  return { list: readList(resolve(document.contents!), 1), node: document.contents };
}

function parse(text: string): YamlSource {
  // Counted from the tokens first, to refuse a huge tree without parsing it.
  if (text.length > limits.treeEntries * 3) {
    let dashes = 0;
    for (const token of new (yaml().Lexer)().lex(text))
      if (token === '-' && ++dashes > limits.treeEntries) throw tooManyEntries(0);
  }
  try {
    checkComments(text);
    return new YamlSource(text, { schema: 'failsafe' });
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    const orphan = /^( *)- [^\n:]*\n\1 +- /m.exec(text);
    const isCause = orphan && orphan.index <= error.offset && /implicit keys|nested mappings/.test(error.message);
    if (isCause) throw new SyntaxProblem(NO_COLON, orphan.index);
    throw /block sequence|same column/.test(error.message) ? new SyntaxProblem(MISALIGNED, error.offset) : error;
  }
}

const MISALIGNED = 'it is not indented as the other entries of its directory are';
const NO_COLON = 'the lines below are indented as children, but this name has no ":" after it';

function checkPlain({ source, range }: Scalar.Parsed, text: string): void {
  const written = text.slice(range[0], range[1]);
  if (written.includes('\n')) {
    const isContent = /:\s*$/.test(text.slice(text.lastIndexOf('\n', range[0]) + 1, range[0]));
    throw new SyntaxProblem(isContent ? 'content of several lines needs "|" after the ":"' : NO_COLON, range[0]);
  }
  if (/^[“‘].*[”’]$/.test(source)) throw new SyntaxProblem('these are typographic quotes; use straight ones', range[0]);
}
