// The one reader of expected text: for content and for output, in steps, operations and chai.
import { FsUsageError, LibraryError } from '../../util/errors';
import { unexpanded, type Text, type Variables } from '../../util/variables';
import { quote, shorten } from '../../util/words';
import { expandText, withOtherSpellings, type PathReading } from './expected-paths';
import { withoutFinalNewline } from './line-endings';
import { Pattern } from './pattern';
import { mapExpressions, mapLiterals, OPEN, splitPlaceholders, type Part, hasPlaceholder } from './placeholders';
import { checkParts } from './regexp';
import { asInShell, isDoubtful, onField, readingsOf, type Ambiguity, type Reading, type Rereader } from '../readings';
import { asPlainText, asRegExp, asWildcards, TYPOS } from '../typos';
import { asJavaScriptString, likelyEscapes, readEscapes, unreadEscapes } from './escapes';

/** How an add-on's sentences read text, beyond the usual. */
export interface Dialect {
  /** Reads escapes of its own in the plain parts of the text. */
  readPlain?(text: string): string;
  /** The same, in the placeholders. It is given the whole text. */
  readPlaceholders?(typed: string): string;
  /** More readings in which a negative must hold. */
  rereaders?: Rereader<string>[];
  /** A second reading of the plain parts, in which a positive may hold too. */
  alternative?: { read(text: string): string; readAs: string };
}

interface TextOptions {
  /** It is compared with all of the content, and so may be empty. */
  whole?: boolean;
  /** What looks like a placeholder may also be meant as it stands, as in the exact content of a file. */
  alsoPlain?: boolean;
  dropsFinalNewline?: boolean;
  dialect?: Dialect;
}

/** A pattern to search for, and how line endings count in that search. */
export interface SearchTerm {
  pattern: Pattern;
  /** CRLF counts as LF, whatever the scenario says. */
  anyLineEnding: boolean;
}

interface TextVariant {
  typed: string;
  variables: Variables;
  anyLineEnding: boolean;
}

const ANCHOR_OR_NOT = /\\[pP]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]|[$^]/gs;

const onText = (reread: Rereader<string>): Rereader<TextVariant> => onField('typed', reread);

const literalsOf = (typed: string): string =>
  splitPlaceholders(typed)
    .map((part) => (typeof part === 'string' ? part : '…'))
    .join('');

function mapAnchors(typed: string, spellings: { '^': string; $: string }): string {
  // A variable's "$" is no anchor.
  const spell = (token: string, at: number, all: string): string =>
    token === '^' || (token === '$' && !/[\w{]/.test(all[at + 1] ?? '')) ? spellings[token] : token;
  return mapExpressions(typed, (expression) => expression.replace(ANCHOR_OR_NOT, spell));
}

const anchoredAtLines: Rereader<string> = (typed) => {
  const saysWhich = splitPlaceholders(typed).some(
    (part) => typeof part !== 'string' && /\(\?[a-z-]*m/i.test(part.expression),
  );
  if (saysWhich || mapAnchors(typed, { '^': '', $: '' }) === typed) return undefined;
  const isJavaScript = checkParts(splitPlaceholders(typed));
  const lines = mapAnchors(
    typed,
    isJavaScript ? { '^': '(?<![^\\n])', $: '(?![^\\n])' } : { '^': '(?m:^)', $: '(?m:$)' },
  );
  const whole = mapAnchors(
    typed,
    isJavaScript ? { '^': '(?<![\\s\\S])', $: '(?![\\s\\S])' } : { '^': '\\A', $: '\\z' },
  );
  const ways: Ambiguity['ways'] = [
    ['each line', lines],
    ['the whole text', whole],
  ];
  return { value: lines, ambiguity: { readAs: 'with ^ and $ at each line', ways } };
};

function asAlternative(
  { read, readAs }: NonNullable<Dialect['alternative']>,
  areEscapesRead: boolean,
): Rereader<string> {
  return (typed) => {
    const value = mapLiterals(typed, read);
    if (value === (areEscapesRead ? mapLiterals(typed, readEscapes) : typed)) return undefined;
    return { value, ambiguity: { readAs, ways: [] } };
  };
}

const LINE_END = /\(\?m:\$\)|\(\?!\[\^\\n\]\)|\(\?[a-z]*m[a-z]*[:)].*\$/;

function withCrlf(areEscapesRead: boolean): Rereader<TextVariant> {
  return ({ typed: given, variables }) => {
    const typed = areEscapesRead ? mapLiterals(given, readEscapes) : given;
    const literals = literalsOf(typed);
    const filled = variables.expand(literals);
    if (literals.includes('\r') || !(/(?<!\r)\n/.test(filled) || LINE_END.test(typed))) return undefined;
    const spelled = (ending: string): string =>
      mapLiterals(typed, (text) => text.replaceAll('\n', `${OPEN}${ending}/>`));
    const ways: Ambiguity['ways'] = [
      ['with CRLF', spelled('\\r\\n')],
      ['with LF only', spelled('\\n')],
    ];
    const ambiguity = { readAs: 'with CRLF line endings', ways: literals.includes('\n') ? ways : [] };
    return { value: { typed: given, variables, anyLineEnding: true }, ambiguity };
  };
}

/** An editor shows neither, so they are easily left in a doc string. */
const withoutBlankEdges: Rereader<string> = (typed) => {
  const EDGES = /^\s+|\s+$|[ \t]+(?=\n)/g;
  const value = typed.replace(EDGES, '');
  if (value === typed) return undefined;
  const kept = typed.replace(EDGES, (blank) => `${OPEN}${JSON.stringify(blank).slice(1, -1).replaceAll(' ', '[ ]')}/>`);
  const ways: Ambiguity['ways'] = [
    ['without them', value],
    ['with them', kept],
  ];
  return { value, ambiguity: { readAs: 'without its blank edges and trailing spaces', ways, isDoubt: true } };
};

/** Gherkin takes a doc string's own indentation off, and so do most who paste code into one. */
const withAnyIndentation: Rereader<string> = (typed) => {
  const value = mapLiterals(typed, (text) => text.replace(/\n[ \t]*(?=\S)/g, `\n${OPEN}[ \\t]*/>`));
  if (value === typed) return undefined;
  const onOneLine = (text: string): string => mapLiterals(text, (literal) => literal.replaceAll('\n', `${OPEN}\\n/>`));
  const ways: Ambiguity['ways'] = [
    ['with any', onOneLine(value)],
    ['with this one', onOneLine(typed)],
  ];
  return { value, ambiguity: { readAs: 'with other indentation', ways, isDoubt: true } };
};

const withShellVariables: Rereader<TextVariant> = (variant) => {
  const reading = asInShell(variant, `${OPEN}\\$/>`);
  return reading && { value: { ...variant, variables: reading.value.variables }, ambiguity: reading.ambiguity };
};

export class ExpectedText {
  /** The text as it is written. A failure is explained against this one. */
  readonly pattern: Pattern;
  /** A positive check holds where one of these does. */
  readonly accepted: Pattern[];
  /** Where the dialect's second reading differs. */
  readonly alternative?: Pattern;
  /** With `alsoPlain`: why the placeholders are invalid, so that only the plain reading is left. */
  readonly flaw?: FsUsageError;
  private readonly plain?: Pattern;
  private readonly typed: string;
  private readonly variables: Variables;
  private readonly escapes?: 'read' | 'ambiguous';
  private readonly isDocString: boolean;

  constructor(
    text: Text,
    private readonly options: TextOptions = {},
  ) {
    ({ typed: this.typed, variables: this.variables, escapes: this.escapes } = unexpanded(text));
    this.isDocString = typeof text !== 'string' && !this.escapes;
    const plain = options.alsoPlain && hasPlaceholder(this.typed) ? [this.plainPattern(this.typed)] : [];
    try {
      this.pattern = this.patternOf(this.typed);
    } catch (error) {
      if (!plain[0] || !(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
      [this.pattern, this.flaw] = [plain.pop()!, error];
    }
    this.plain = plain[0];
    const alternatives = this.alternativePatterns();
    this.alternative = alternatives.find(({ isPlain }) => isPlain === this.pattern.isPlain);
    this.accepted = [...plain, this.pattern, ...alternatives];
    if (!this.checksSomething(this.pattern))
      throw new FsUsageError('The text to look for is empty, so this would check nothing.');
  }

  /** For messages. */
  get shown(): string {
    return quote(shorten(this.pattern.source, 120));
  }

  /** A negative check must hold in each of these. */
  readings(): Reading<SearchTerm>[] {
    if (this.flaw) {
      // Text that ends in "<regexp:" forbids those very characters. Any other invalid placeholder is an error.
      if (this.typed.indexOf(OPEN) !== this.typed.length - OPEN.length) throw this.flaw;
      return [{ value: { pattern: this.pattern, anyLineEnding: false }, ambiguities: [] }];
    }
    const readings = this.readingsWith([]);
    if (!this.plain) return readings;
    const asItStands = { readAs: 'as plain text', ways: [['plain text', asPlainText(this.typed)]] } as Ambiguity;
    return [...readings, { value: { pattern: this.plain, anyLineEnding: false }, ambiguities: [asItStands] }];
  }

  /** A negative check that fails only in one of these gives a warning. */
  doubts(): Reading<SearchTerm>[] {
    if (this.flaw) return [];
    const rereaders = [
      withShellVariables,
      onText(asRegExp),
      onText(asWildcards),
      ...(this.escapes ? [onText(asJavaScriptString(this.escapes === 'read', this.variables))] : []),
      ...(this.isDocString && !this.options.whole ? [onText(withoutBlankEdges), onText(withAnyIndentation)] : []),
    ];
    if (!rereaders.some((reread) => reread(this.asWritten()))) return [];
    try {
      const known = new Set(this.readings().map(({ value }) => value.pattern.source));
      return this.readingsWith(rereaders).filter((one) => isDoubtful(one) && !known.has(one.value.pattern.source));
    } catch (error) {
      // A reading that is no valid pattern was not meant.
      if (error instanceof FsUsageError && !(error instanceof LibraryError)) return [];
      throw error;
    }
  }

  private asWritten(): TextVariant {
    return { typed: this.typed, variables: this.variables, anyLineEnding: false };
  }

  private readingsWith(first: Rereader<TextVariant>[]): Reading<SearchTerm>[] {
    const areEscapesRead = this.escapes === 'read';
    const { dialect } = this.options;
    const rereaders = [
      ...TYPOS,
      ...(dialect?.rereaders ?? []),
      ...(dialect?.alternative ? [asAlternative(dialect.alternative, areEscapesRead)] : []),
      ...(areEscapesRead ? [unreadEscapes] : []),
      ...(this.escapes ? [likelyEscapes(areEscapesRead)] : []),
      ...(this.options.whole ? [] : [anchoredAtLines]),
    ];
    return readingsOf(this.asWritten(), [...first, ...rereaders.map(onText), withCrlf(areEscapesRead)])
      .flatMap(({ value: { typed, variables, anyLineEnding }, ambiguities }) => {
        const isAsWritten = typed === this.typed && variables === this.variables;
        const pattern = isAsWritten ? this.pattern : this.patternOf(typed, { variables });
        return withOtherSpellings({ value: pattern, ambiguities }, typed, variables, (paths) =>
          this.patternOf(typed, paths),
        ).map((one) => ({ ...one, value: { pattern: one.value, anyLineEnding } }));
      })
      .filter(({ value }) => this.checksSomething(value.pattern));
  }

  private checksSomething({ source }: Pattern): boolean {
    return source !== '' || this.options.whole === true;
  }

  /** The dialect's second reading. An empty pattern is left out, since it would be found everywhere. */
  private alternativePatterns(): Pattern[] {
    const read = this.options.dialect?.alternative?.read;
    if (!read) return [];
    const patterns = [
      ...(this.flaw ? [] : [this.patternOf(mapLiterals(this.typed, read))]),
      ...(this.flaw || this.plain ? [this.plainPattern(read(this.typed))] : []),
    ];
    return patterns.filter((one) => one.source !== this.pattern.source && this.checksSomething(one));
  }

  /** Escapes are read before variables are filled in, so a Windows path in a value keeps its backslashes. */
  private patternOf(given: string, paths?: Partial<PathReading>): Pattern {
    const read = mapLiterals(given, (text) => this.withEscapesRead(text));
    const typed = this.options.dialect?.readPlaceholders?.(read) ?? read;
    return this.expanded(splitPlaceholders(typed), paths);
  }

  private expanded(typed: Part[], paths?: Partial<PathReading>): Pattern {
    const parts = expandText(typed, paths?.variables ?? this.variables, paths?.options);
    const last = parts.at(-1) as string;
    return new Pattern(this.options.dropsFinalNewline ? parts.with(-1, withoutFinalNewline(last)) : parts);
  }

  private withEscapesRead(given: string): string {
    const text = this.escapes === 'read' ? readEscapes(given) : given;
    return this.options.dialect?.readPlain?.(text) ?? text;
  }

  private plainPattern(typed: string): Pattern {
    return this.expanded([this.withEscapesRead(typed)]);
  }
}
