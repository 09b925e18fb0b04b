// Finds the sentences that a step which matches none was probably meant to be.
import { catalog } from '..';
import type { Circumstances } from '../../core/runners/services';
import type { Step } from '../../core/steps/step';
import { fill } from './fill-slots';
import { allForms } from './forms';
import { parseQuery, type Query } from './query';
import { isAboutFilesOrCommands, similarity } from './similarity';
import { levenshtein } from '../../core/util/libraries';

// Platform names are short and have many spellings, so the general similarity score would miss them.
const SPELLINGS = {
  Linux: 'linux ubuntu debian gnulinux',
  macOS: 'macos mac osx macosx darwin macintosh apple',
  Windows: 'windows win win32 win64 mswindows microsoftwindows',
};
const ABOUT_PLATFORM =
  /^(?:(?:the )?(?:current )?(?<subject>platform|os|operating system) (?:is|should|must)|(?:I am|we are|it is|it runs|this runs))(?<not> not|n't)?(?: be)?(?: running)?(?<on> on)? ["']?(?<name>[\w ./-]+?)["']?$/i;

/** The sentences that the text may be meant as: one where its platform can be told, and otherwise each. */
function platformSentences(text: string): string[] {
  const { subject, not, on, name } = ABOUT_PLATFORM.exec(text)?.groups ?? {};
  if (name === undefined || !(subject || on)) return [];
  const typed = name.toLowerCase().replace(/\W/g, '');
  // "I am on" is more often about a page, so there the name must be right.
  const fits = (known: string): boolean =>
    known === typed || (!!subject && levenshtein().distance(known, typed) <= (known.length > 4 ? 2 : 1));
  const all = Object.entries(SPELLINGS);
  const meant = all.filter(([, spellings]) => spellings.split(' ').some(fits));
  const isOursButForName = meant.length === 0 && text.startsWith('the platform is ');
  return (isOursButForName ? all : meant).map(([one]) => `the platform is${not ? ' not' : ''} ${one}`);
}

/** @internal */
export interface Suggestion {
  step: Step;
  text: string;
  /** The options to set, where the step is off. */
  needs?: string;
}

const MOST = 3;
const LONGEST_QUERY = 1000;
const LEAST_SCORE = 0.6;
const MOST_BEHIND_BEST = 0.15;
const CHECKS = /\b(?:should|must|shall)|^(?:I|we) (?:can |do not |don't )?(?:see|expect|verify|check|assert)\b/i;
const ACTS = /^(?:I|we) (?!have\b|get\b)/i;
const REFRAINS = /^\w+ (?:do not|don't|never|cannot|can't) (?!have\b)/;
const WAITS =
  /,? ?\b(?:within|after) ([\d.]+) ?(?:seconds?|s)\b,? ?|\beventually,? | eventually$|^I wait (?:for|until) /;

function needsOf(step: Step, option: string | undefined, { steps, switches }: Circumstances): string | undefined {
  if (steps?.some(({ id }) => id === step.id)) return undefined;
  if (option && !switches?.[option]) return `${option}: true`;
  return steps && `'${step.id}' allowed by the option steps`;
}

function keepsRole({ words }: Query, { kind }: Step, isUnderThen: boolean | undefined): boolean {
  if (CHECKS.test(words)) return kind === 'assertion';
  if (ACTS.test(words)) return kind !== 'assertion' && !isUnderThen && !REFRAINS.test(words);
  return isUnderThen === undefined || isUnderThen === (kind === 'assertion');
}

function ranked(query: Query, known: Circumstances): Suggestion[] {
  const hasBlock = known.block !== undefined || query.words.endsWith(':');
  const typedWords = new Set(query.words.split(/[ :]/));
  const scored = allForms().flatMap((form) => {
    const { step, option } = form;
    const { block } = step.sentence;
    if (!keepsRole(query, step, known.isUnderThen) || (hasBlock && !block)) return [];
    const like = similarity(query, form);
    const filled = like >= LEAST_SCORE ? fill(form, query.args) : undefined;
    if (!filled) return [];
    const isOtherBlock = block && (!hasBlock || (known.block ?? block) !== block);
    const score = like - filled.penalty - (isOtherBlock ? (hasBlock ? 0.1 : 0.25) : 0);
    const needs = needsOf(step, option, known);
    const isOtherVoice = ACTS.test(query.words) !== ACTS.test(form.text);
    // Of equals, one that works as things stand, and then the one with the fewest words that were not typed.
    const newWords = form.text.split(/[ :]/).filter((word) => /^(?:I|[a-z]+)$/.test(word) && !typedWords.has(word));
    const rank =
      score -
      (needs ? (option === 'aruba' ? 0.16 : 0.02) : 0) -
      (newWords.length + (isOtherVoice ? 4 : 0)) / 200 -
      form.text.length / 1e5;
    return score < LEAST_SCORE ? [] : [{ step, text: filled.text, needs, rank }];
  });
  scored.sort((a, b) => b.rank - a.rank);
  // Aruba's set changes how others behave, so it is offered only where nothing else is as good.
  const isDetour = ({ needs }: Suggestion): boolean => needs === 'aruba: true' && scored[0]!.needs !== needs;
  return scored
    .filter((one) => !isDetour(one))
    .filter(({ rank }) => rank >= scored[0]!.rank - MOST_BEHIND_BEST)
    .filter(({ step }, i, all) => all.findIndex((other) => other.step === step) === i)
    .map(({ step, text, needs }) => ({ step, text, needs }));
}

function fitting(text: string, known: Circumstances): Suggestion[] {
  return catalog.topics().flatMap(({ steps, option }) =>
    steps
      .filter((step) => step.sentence.fits(text))
      // The user's own "I run" may follow a check; a set-up there would be a check that cannot fail.
      .filter((step) => !known.isUnderThen || step.kind === 'assertion' || text.startsWith('I '))
      .map((step) => ({ step, text, needs: needsOf(step, option, known) })),
  );
}

function retried(text: string, known: Circumstances): Suggestion[] {
  const waiting = WAITS.exec(text);
  if (!waiting) return [];
  const check = parseQuery(text.replace(WAITS, ' ').trim());
  return ranked(check, { ...known, isUnderThen: true }).flatMap((inner) =>
    fitting(`within ${waiting[1] ?? 5} seconds, ${inner.text}`, known)
      .filter(({ step }) => step.retries)
      .map((outer) => ({ ...outer, needs: inner.needs ?? outer.needs })),
  );
}

/** The text with its first words as those of a prefix, where they are near one. */
const withPrefixPutRight = (text: string): string =>
  text
    .replace(
      /^for (?:each|every|all) files?(?: matching| in)? ("[^"]*"(?: in "[^"]*" fs)?),? /i,
      'for every file matching $1, ',
    )
    .replace(/^(?:wherever|whenever|when|if) (`[^`]*`) (?:is|gets) killed,? /i, 'wherever $1 is killed, ')
    .replace(
      /^(?:wherever|whenever|when|if) (`[^`]*`) (?:meets|gets|hits|fails with) (E[A-Z]+),? /i,
      'wherever $1 meets $2, ',
    )
    .replace(/^(?:for|during) ([\d.]+) ?s(?:ec(?:ond)?s?)?,? /i, 'for $1 seconds, ');

/** The sentences count with "at least", which would let the very number pass. */
function asInclusiveBound(text: string): string {
  return text.replace(
    /(?<!\bnot? (?:be )?)\bmore than (\d+)(?= files?\b)/,
    (_, n: string) => `at least ${Number(n) + 1}`,
  );
}

/** No sentence takes flags after an expression. Of these, only `i` would change a verdict. */
const withFlagsInside = (text: string): string =>
  text.replace(
    /(?<=match\w* )\/(.*)\/([gimu]+)$/,
    (_, source: string, flags: string) => `/${flags.includes('i') ? '(?i)' : ''}${source}/`,
  );

/** @internal At most three, best first, each with the text's own arguments. None for a step about something else. */
export function nearestSentences(text: string, known: Circumstances = {}): Suggestion[] {
  if (text.length > LONGEST_QUERY || /\bnot (?:every|all)\b/i.test(text)) return [];
  if (withFlagsInside(text) !== text) return nearestSentences(withFlagsInside(text), known);
  const platforms = platformSentences(text.trim()).flatMap((one) => fitting(one, { ...known, isUnderThen: false }));
  if (platforms.length > 0) return platforms;
  const prefixed = withPrefixPutRight(text) === text ? [] : fitting(withPrefixPutRight(text), known);
  if (prefixed.some(({ step, text: whole }) => step.retries?.(whole))) return prefixed;
  const query = parseQuery(asInclusiveBound(text.trim()));
  const own = fitting(text, known);
  // Browser suites type, press and look at screens too.
  const isOurs = known.switches?.commands ? own.length > 0 : own.some(({ text }) => /^it should /.test(text));
  if (!isOurs && !isAboutFilesOrCommands(query)) return [];
  const direct = ranked(query, known);
  const near = direct.length > 0 ? direct : retried(text, known);
  // A sentence that only needs its option has no better wording, unless one works without Aruba's set.
  const others = own.length === 0 ? near : near.filter(({ needs }) => !needs && own[0]!.needs === 'aruba: true');
  return [...own, ...others]
    .filter((one, i, all) => all.findIndex((other) => other.text === one.text) === i)
    .slice(0, MOST);
}

/** @internal One line for each. */
export function describeSuggestions(suggestions: readonly Suggestion[]): string[] {
  return suggestions.map(({ step, text, needs }) => {
    const notes = [step.sentence.block && `with a ${step.sentence.block}`, needs && `needs ${needs}`].filter(Boolean);
    return `  ${text}${notes.length > 0 ? `   (${notes.join('; ')})` : ''}`;
  });
}

export const suggestSentences = (text: string, known: Circumstances): string[] =>
  describeSuggestions(nearestSentences(text, known));
