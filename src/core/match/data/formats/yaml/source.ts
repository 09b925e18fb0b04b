// YAML as the syntax tree of the `yaml` library. Trees are written in YAML, so they are read with this too.
import type { Alias, Document, DocumentOptions, ParsedNode, SchemaOptions } from 'yaml';
import { lazy } from '../../../../util/lazy';
import { yaml } from '../../../../util/libraries';
import { limits } from '../../../../util/limits';
import { count } from '../../../../util/words';
import { SyntaxProblem, tooDeep } from '../../syntax-problem';

/** The parser for large YAML refuses the text, which the more lenient one for small YAML might accept. */
export class LargeParserRefusal extends SyntaxProblem {}

export function unanchored(name: string, offset: number): SyntaxProblem {
  return new SyntaxProblem(`"*${name}" is read as an alias, and has no anchor`, offset);
}

/** The parser's time and memory grow with the text, so a huge or deep one is refused from its tokens alone. */
function checkSize(text: string): void {
  if (text.length < limits.depth * 2) return;
  let [tokens, breaks, brackets, dashes, quoted, offset] = [0, 0, 0, 0, 0, 0];
  for (const token of new (yaml().Lexer)().lex(text)) {
    if (token.length === 1 && token < '\x20' && !'\n\t'.includes(token)) continue;
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets--;
    else if (token === '-' || token === '?') dashes++;
    else if (token.endsWith('\n')) dashes = 0;
    if (brackets > limits.depth || dashes > limits.depth) throw tooDeep(offset);
    if (token.trim() !== '') tokens++;
    else if (token.endsWith('\n')) breaks++;
    if (Math.max(tokens, breaks) > limits.yamlTokens) {
      throw new SyntaxProblem(`it is past the limit of ${count(limits.yamlTokens, 'YAML token')}`, offset);
    }
    // The parser keeps a piece for each character in double quotes.
    if (token.startsWith('"') && (quoted += token.length) > limits.yamlQuotedCharacters) {
      const most = count(limits.yamlQuotedCharacters, 'character');
      throw new SyntaxProblem(`it is past the limit of ${most} in double quotes`, offset);
    }
    offset += token.length;
  }
}

/** Parsed YAML, with aliases resolved in one pass; the library's own look-up scans the document for each. */
export class YamlSource {
  readonly documents: Document.Parsed[];
  private readonly targets = lazy(() => {
    const targets = new Map<Alias, ParsedNode | undefined>();
    for (const document of this.documents) {
      const anchors = new Map<string, ParsedNode>();
      yaml().visit(document, {
        Node: (_, node) => {
          if (yaml().isAlias(node)) targets.set(node, anchors.get(node.source));
          else if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
        },
      });
    }
    return targets;
  });

  constructor(text: string, options: DocumentOptions & SchemaOptions) {
    checkSize(text);
    this.documents = yaml().parseAllDocuments(text, {
      ...options,
      prettyErrors: false,
      uniqueKeys: false,
      logLevel: 'silent',
    });
    // Few parsers keep to YAML's limit on the length of a key, and that for large files does not.
    const error = this.documents.flatMap(({ errors }) => errors).find(({ code }) => code !== 'KEY_OVER_1024_CHARS');
    if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep(error.pos[0]);
    if (error)
      throw new SyntaxProblem(
        error.message.replace(/^\w(?=[a-z])/, (first) => first.toLowerCase()),
        error.pos[0],
      );
  }

  /** The node itself, or the one that it is an alias of. */
  resolve(node: ParsedNode): Exclude<ParsedNode, Alias.Parsed> {
    if (!yaml().isAlias(node)) return node;
    const target = this.targets().get(node);
    if (!target) throw unanchored(node.source, node.range[0]);
    return target as Exclude<ParsedNode, Alias.Parsed>;
  }

  isAliased(node: ParsedNode): boolean {
    return this.aliased().has(node);
  }

  private readonly aliased = lazy(() => new Set(this.targets().values()));
}

/** `# text` is a comment. `#text` after something on its line is a name or a value that YAML would cut off. */
export function checkComments(text: string): void {
  if (!/[ \t]#\S/.test(text)) return;
  let [offset, inScalar] = [0, false];
  for (const token of new (yaml().Lexer)().lex(text)) {
    const isMarker = ['\x02', '\x18', '\x1f'].includes(token);
    if (!inScalar && /^#\S/.test(token) && text.slice(text.lastIndexOf('\n', offset) + 1, offset).trim() !== '') {
      throw new SyntaxProblem(
        'YAML cuts off "#" and what follows as a comment. For a comment, put a space after the "#"',
        offset,
        'For a value, put it in quotes.',
      );
    }
    inScalar = token === '\x1f';
    if (!isMarker) offset += token.length;
  }
}
