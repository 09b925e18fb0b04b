// Lets a user's own definition win over ours, so that no sentence of ours makes a suite ambiguous.
import { remembered } from '../../util/lazy';
import {
  canOverrideMatching,
  onDefinitionsBuilt,
  passLengthThroughWrapper,
  passWholeText,
  type Builder,
  type Definition,
} from './internals';
import { wholeTextPattern, type Sentence } from '../../steps/sentence';

/** A pattern with the g or y flag keeps its place between matches, and Cucumber must find it where it left it. */
export function matches(definition: Definition, text: string): boolean {
  const { pattern } = definition;
  if (typeof pattern === 'string' || !(pattern.global || pattern.sticky)) return definition.matchesStepName(text);
  const { lastIndex } = pattern;
  pattern.lastIndex = 0;
  try {
    return definition.matchesStepName(text);
  } finally {
    pattern.lastIndex = lastIndex;
  }
}

/** Words that start every text that the pattern matches, or none where that is not plain to see. */
function openingOf(pattern: Definition['pattern']): string {
  if (typeof pattern === 'string') return /^[\w ]* /.exec(pattern)?.[0] ?? '';
  if (pattern.ignoreCase || pattern.multiline || pattern.source.includes('|')) return '';
  return /^\^([\w ]* )(?![?*{])/.exec(pattern.source)?.[1] ?? '';
}

/** Knows the user's definitions once Cucumber has loaded every support file, and none where its internals have moved. */
export class Precedence {
  readonly usersCanWin: boolean;
  private readonly ourSentences = new Map<Definition['pattern'], Sentence<unknown[]>>();
  private isBuilt = false;
  // Comparing the first words rules most definitions out. Matching them all would double the time that Cucumber takes.
  private usersDefinitions: { definition: Definition; opening: string }[] = [];
  private readonly byText = new Map<string, Definition | null>();

  constructor(builder: Builder | undefined) {
    this.usersCanWin = canOverrideMatching(builder);
    if (this.usersCanWin) onDefinitionsBuilt(builder!, (definitions) => this.giveWay(definitions));
  }

  /** The pattern to register. It is known again by identity, so a user's copy of it is still theirs. */
  patternFor(sentence: Sentence<unknown[]>): RegExp {
    const pattern = wholeTextPattern(sentence);
    this.ourSentences.set(pattern, sentence);
    return pattern;
  }

  usersDefinitionOf(text: string): Definition | undefined {
    if (this.usersDefinitions.length === 0) return undefined;
    const find = (): Definition | null =>
      this.usersDefinitions.find(({ definition, opening }) => text.startsWith(opening) && matches(definition, text))
        ?.definition ?? null;
    return remembered(this.byText, text, find) ?? undefined;
  }

  private giveWay(definitions: Definition[]): void {
    const isOurs = ({ pattern }: Definition): boolean => this.ourSentences.has(pattern);
    // Other support code has been loaded since.
    if (this.isBuilt && !definitions.some(isOurs)) return;
    this.isBuilt = true;
    this.usersDefinitions = definitions
      .filter((definition) => !isOurs(definition))
      .map((definition) => ({ definition, opening: openingOf(definition.pattern) }));
    this.byText.clear();
    for (const ours of definitions.filter(isOurs)) {
      const { fits } = this.ourSentences.get(ours.pattern)!;
      ours.matchesStepName = (text) => fits(text) && !this.usersDefinitionOf(text);
      passWholeText(ours, fits);
      passLengthThroughWrapper(ours);
    }
  }
}
