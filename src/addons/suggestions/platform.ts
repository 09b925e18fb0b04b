// A platform's name has few letters and many spellings, so the general likeness of words does not find it.
import { levenshtein } from '../../core/util/libraries';

const SPELLINGS = {
  Linux: 'linux ubuntu debian gnulinux',
  macOS: 'macos mac osx macosx darwin macintosh apple',
  Windows: 'windows win win32 win64 mswindows microsoftwindows',
};
const ABOUT_PLATFORM =
  /^(?:(?:the )?(?:current )?(?<subject>platform|os|operating system) (?:is|should|must)|(?:I am|we are|it is|it runs|this runs))(?<not> not|n't)?(?: be)?(?: running)?(?<on> on)? ["']?(?<name>[\w ./-]+?)["']?$/i;

/** The sentences that the text may be meant as: one where its platform can be told, and otherwise each. */
export function platformSentences(text: string): string[] {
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
