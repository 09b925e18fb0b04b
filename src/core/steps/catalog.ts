// Every sentence: those of the core, and those that add-ons give.
import type { Addon } from '../addon';
import { lazy } from '../util/lazy';
import { comparing } from './comparing/sentences';
import { content } from './content/sentences';
import { creating } from './creating/sentences';
import { entries } from './entries/sentences';
import { manyFiles } from './many-files/sentences';
import { platform } from './platform/sentences';
import type { Step, Topic } from './step';
import { waiting } from './waiting/sentences';
import { workingDirectory } from './working-directory/sentences';

const CORE_TOPICS = [workingDirectory, creating, entries, content, manyFiles, comparing, platform];

/** By name, whether each option that turns sentences on is set. */
export type Switches = Readonly<Record<string, boolean | undefined>>;

/** A topic, and the option that turns it on where one is needed. */
export type Listed = Topic & { option?: string };

function mergedByTitle(topics: Listed[]): Listed[] {
  const merged = new Map<string, Listed>();
  for (const topic of topics)
    merged.set(topic.title, { ...topic, steps: [...(merged.get(topic.title)?.steps ?? []), ...topic.steps] });
  return [...merged.values()];
}

export class Catalog {
  private readonly topicsByAddon: Map<Addon, () => Listed[]>;

  /** `firstRelease` has the ids of the steps that every runner gets without opting in. */
  constructor(
    readonly addons: readonly Addon[],
    private readonly firstRelease: ReadonlySet<string>,
  ) {
    const topicsOf = ({ topics, option }: Addon): Listed[] => (topics?.() ?? []).map((topic) => ({ ...topic, option }));
    this.topicsByAddon = new Map(addons.map((addon) => [addon, lazy(() => topicsOf(addon))]));
  }

  /** Those that are on. Without `switches`, all. */
  addonsFor(switches?: Switches): Addon[] {
    return this.addons.filter(({ option }) => !option || !switches || switches[option]);
  }

  topics(switches?: Switches): Listed[] {
    const all = mergedByTitle([
      ...CORE_TOPICS,
      ...this.addonsFor(switches).flatMap((addon) => this.topicsByAddon.get(addon)!()),
    ]);
    // Prefixes run the other assertions, and each other.
    const stepFor = (text: string): Step | undefined => steps.find(({ sentence }) => sentence.fits(text));
    const topics = [...all.filter(({ option }) => !option), waiting, ...all.filter(({ option }) => option)].map(
      ({ prefixes = [], ...topic }) => ({
        ...topic,
        steps: [...prefixes.flatMap((one) => one(stepFor)), ...topic.steps],
      }),
    );
    const steps = topics.flatMap((topic) => topic.steps);
    return topics;
  }

  steps(switches?: Switches): Step[] {
    return this.topics(switches).flatMap(({ steps }) => steps);
  }

  /** A newer step is opt-in where a user's own definition cannot win over it. */
  isNewer({ id }: Pick<Step, 'id'>): boolean {
    return !this.firstRelease.has(id);
  }
}

/** The step's example as lines of a feature. */
export function exampleOf({ example, kind, sentence }: Step): string[] {
  const [first, ...block] = example.split('\n');
  const keyword = kind === 'assertion' ? 'Then' : first!.startsWith('I ') ? 'When' : 'Given';
  const body = sentence.block === 'doc string' ? ['"""', ...block, '"""'] : block;
  return [`${keyword} ${first}`, ...body.map((line) => `  ${line}`)];
}
