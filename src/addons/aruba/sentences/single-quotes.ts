// Aruba accepts 'text' for "text". Released patterns never change, so these steps swap the quotes and delegate.
import { waitingTopic } from '../../commands/sentences/topic';
import { fragment, QUOTED, typedDocString } from '../../../core/steps/fragments';
import { sentence, type Fragment } from '../../../core/steps/sentence';
import { action, assertion, type Step, type Topic } from '../../../core/steps/step';

const EITHER_QUOTES = String.raw`("(?:\\"|[^"])*"|'(?:\\'|[^'])*')`;

const anyBlock: Fragment<unknown> = { ...typedDocString, source: '', read: (raw) => raw };

const bodyOf = ({ sentence }: Step): string => sentence.pattern.source.slice(1, -1);
const widened = (step: Step): string =>
  bodyOf(step).replaceAll(QUOTED, EITHER_QUOTES).replaceAll('"(.*)"', `(".*"|'.*')`);
const anyOf = (sources: string[]): string => `(?:${sources.join('|').replace(/\((?!\?)/g, '(?:')})`;

function inDoubleQuotes(step: Step, text: string): string | undefined {
  const places = new RegExp(`^${widened(step)}$`, 'd').exec(text)?.indices?.slice(1);
  return places?.reduceRight((rewritten, place) => {
    const given = place && /^'(.*)'$/s.exec(text.slice(...place))?.[1];
    if (given === undefined) return rewritten;
    const inner = given.replaceAll("\\'", "'").replace(/\\?"/g, '\\"');
    return `${rewritten.slice(0, place[0])}"${inner}"${rewritten.slice(place[1])}`;
  }, text);
}

function singleQuotedStep(steps: Step[], id: string, shown: string, example: string): Step {
  // The lookahead leaves out text that an ordinary step matches, which would otherwise be ambiguous.
  const source = `(?=.*')(?!${anyOf(steps.map(bodyOf))}$)(${anyOf(steps.map(widened))})`;
  const whole = fragment(source, shown, String);
  const {
    kind,
    sentence: { block },
  } = steps[0]!;
  return (kind === 'assertion' ? assertion : action)<[string, unknown?]>({
    id,
    sentence: block ? sentence`${whole}${anyBlock}` : sentence`${whole}`,
    summary: `Any ${kind} about commands${block ? ' that takes a doc string or table' : ''}, with single quotes for double.`,
    example,
    run(workspace, text, given) {
      const step = steps.find((one) => inDoubleQuotes(one, text) !== undefined)!;
      return step.run(workspace, inDoubleQuotes(step, text)!, given);
    },
  });
}

export function singleQuoted(topics: Topic[]): Topic {
  const steps = topics.flatMap((topic) => topic.steps).filter((step) => bodyOf(step).includes(QUOTED));
  const those = (kind: Step['kind'], takesBlock: boolean): Step[] =>
    steps.filter((step) => step.kind === kind && (step.sentence.block !== undefined) === takesBlock);
  return waitingTopic('Aruba: single quotes', [
    singleQuotedStep(
      those('action', false),
      'aruba-single-quoted-action',
      "'ACTION'",
      `I wait for the output to contain 'hello'`,
    ),
    singleQuotedStep(
      those('action', true),
      'aruba-single-quoted-action-block',
      "'ACTION'",
      `I wait for the output from 'node main.js' to contain:\nhello`,
    ),
    singleQuotedStep(
      those('assertion', false),
      'aruba-single-quoted',
      "'ASSERTION'",
      `the output of the last command should contain 'hello'`,
    ),
    singleQuotedStep(
      those('assertion', true),
      'aruba-single-quoted-block',
      "'ASSERTION'",
      `the output from 'node main.js' should contain:\nhello`,
    ),
  ]);
}
