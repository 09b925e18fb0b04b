// The one reader of expected text: for content and for output, in steps, operations and chai.
import { FsUsageError, LibraryError } from '../../util/errors';
import { unexpanded, type Text, type Variables } from '../../util/variables';
import { quote, shorten } from '../../util/words';
import { expandText, withOtherSpellings, type PathReading } from './expected-paths';
import { withoutFinalNewline } from './line-endings';
import { Pattern } from './pattern';
import { mapExpressions, mapLiterals, OPEN, splitPlaceholders, type Part } from './placeholders';
import { checkParts } from './regexp';
import { onField, readingsOf, type Ambiguity, type Reading, type Rereader } from '../readings';
import { asPlainText, TYPOS } from '../typos';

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
  anyLineEnding: boolean;
}

const INNER_ESCAPE = /[^]\\[nt][^]/;
const ANCHOR_OR_NOT = /\\[pP]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]|[$^]/gs;

export function readEscapes(text: string): string {
  return text.replaceAll('\\n', '\n').replaceAll('\\t', '\t');
}

/** `\r` alone stays, as in `C:\root`. */
export const readCrlf = (typed: string): string => typed.replaceAll('\\r\\n', '\r\\n');

const literalsOf = (typed: string): string =>
  splitPlaceholders(typed)
    .map((part) => (typeof part === 'string' ? part : '…'))
    .join('');

function escapeAmbiguity(typed: string, readAs: string): Ambiguity {
  const spelled = (backslash: string): string =>
    mapLiterals(typed, (text) => text.replace(/\\([nt])/g, `${OPEN}${backslash}$1/>`));
  return {
    readAs,
    ways: [
      ['an escape', spelled('\\')],
      ['a backslash and a letter', spelled('\\\\')],
    ],
  };
}

function escapes(areRead: boolean): Rereader<string> {
  return (typed) => {
    if (!INNER_ESCAPE.test(literalsOf(typed))) return undefined;
    if (!areRead)
      return {
        value: mapLiterals(typed, readEscapes),
        ambiguity: escapeAmbiguity(typed, 'with \\n and \\t as escapes'),
      };
    const ambiguity = escapeAmbiguity(typed, 'with \\n and \\t as they stand');
    return { value: ambiguity.ways[1]![1], ambiguity };
  };
}

const carriageReturns: Rereader<string> = (typed) => {
  const spelled = (spell: (escape: string) => string): string =>
    mapLiterals(typed, (text) => text.replace(/\\r\\n|\\r(?![A-Za-z])/g, (escape) => `${OPEN}${spell(escape)}/>`));
  const value = spelled(String);
  const ways: Ambiguity['ways'] = [
    ['an escape', value],
    ['a backslash and a letter', spelled((escape) => escape.replaceAll('\\', '\\\\'))],
  ];
  return value === typed ? undefined : { value, ambiguity: { readAs: 'with \\r as an escape', ways } };
};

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

function withCrlf(areEscapesRead: boolean, variables: Variables): Rereader<TextVariant> {
  return ({ typed: given }) => {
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
    return { value: { typed: given, anyLineEnding: true }, ambiguity };
  };
}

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

  constructor(
    text: Text,
    private readonly options: TextOptions = {},
  ) {
    ({ typed: this.typed, variables: this.variables, escapes: this.escapes } = unexpanded(text));
    const plain = options.alsoPlain && this.typed.includes(OPEN) ? [this.plainPattern(this.typed)] : [];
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
    const areEscapesRead = this.escapes === 'read';
    const { dialect } = this.options;
    const rereaders = [
      ...TYPOS,
      ...(dialect?.rereaders ?? []),
      ...(dialect?.alternative ? [asAlternative(dialect.alternative, areEscapesRead)] : []),
      ...(this.escapes ? [carriageReturns, escapes(areEscapesRead)] : []),
      ...(this.options.whole ? [] : [anchoredAtLines]),
    ];
    const spellings = readingsOf<TextVariant>({ typed: this.typed, anyLineEnding: false }, [
      ...rereaders.map((reread) => onField<TextVariant, 'typed'>('typed', reread)),
      withCrlf(areEscapesRead, this.variables),
    ]);
    const readings = spellings
      .flatMap(({ value: { typed, anyLineEnding }, ambiguities }) => {
        const pattern = typed === this.typed ? this.pattern : this.patternOf(typed);
        return withOtherSpellings({ value: pattern, ambiguities }, typed, this.variables, (paths) =>
          this.patternOf(typed, paths),
        ).map((one) => ({ ...one, value: { pattern: one.value, anyLineEnding } }));
      })
      .filter(({ value }) => this.checksSomething(value.pattern));
    if (!this.plain) return readings;
    const asItStands = { readAs: 'as plain text', ways: [['plain text', asPlainText(this.typed)]] } as Ambiguity;
    return [...readings, { value: { pattern: this.plain, anyLineEnding: false }, ambiguities: [asItStands] }];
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
  private patternOf(given: string, paths?: PathReading): Pattern {
    const read = mapLiterals(given, (text) => this.withEscapesRead(text));
    const typed = this.options.dialect?.readPlaceholders?.(read) ?? read;
    return this.expanded(splitPlaceholders(typed), paths);
  }

  private expanded(typed: Part[], paths?: PathReading): Pattern {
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
