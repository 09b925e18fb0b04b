// What a scenario's snapshots replace, and how text is masked.
import type { SnapshotOptions } from './options';
import { FsUsageError } from '../../core/util/errors';
import { unexpanded, type Text, type Variables } from '../../core/util/variables';
import { quote } from '../../core/util/words';
import { forEachMatchIn } from '../../core/match/text/editable-text';
import { Pattern } from '../../core/match/text/pattern';
import { isPath, type Part } from '../../core/match/text/placeholders';
import { Splicer } from '../../core/match/text/splicer';
import { fromNative } from '../../core/filesystem/paths';
import { ExpectedText } from '../../core/match/text/expected-text';
import type { Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { MaskPass, unmasked } from './mask-pass';
import { temporaryPathOf, type TemporaryPath } from './temporary-path';
import { refuseCaptures } from '../../core/steps/capturing';

interface Mask {
  pattern: Pattern;
  text: string;
}

function matchesEmptyError(pattern: string): Error {
  return new FsUsageError(
    `The mask ${quote(pattern)} matches empty text. Make it need at least one character, as with + in place of *.`,
  );
}

/** Throws unless the text is a pattern that can be a mask. */
export function maskPattern(given: Text): Pattern {
  const { pattern } = new ExpectedText(given, { whole: true });
  refuseCaptures(pattern, 'A mask');
  if (pattern.matchesWhole('')) throw matchesEmptyError(unexpanded(given).typed);
  return pattern;
}

/** A variable's value is what a mask is there to hide, so its name stays. */
function withVariablesNamed(text: string, { names }: Variables): string {
  return text.replace(/\\(\$\{?(\w+))/g, (escaped, plain: string, name: string) =>
    names.includes(name) ? plain : escaped,
  );
}

class ScenarioMasks {
  readonly added: Mask[] = [];
}

/** For the rest of the scenario. */
export function addMask(workspace: Workspace, pattern: Text, text: string): void {
  const mask = { pattern: maskPattern(pattern), text: withVariablesNamed(text, workspace.variables) };
  workspace.state(ScenarioMasks).added.push(mask);
}

const endsInPath = ({ parts }: Pattern): boolean => parts.at(-1) === '' && isPath(parts.at(-2));

export class Masker {
  private readonly masks: Mask[];

  constructor(
    masks: Mask[],
    private readonly path: TemporaryPath | undefined,
  ) {
    // The path is masked first, since its random part may match any mask. So it must be masked in patterns too.
    const withoutPath = (literal: string): string => {
      const splicer = new Splicer(literal);
      path?.forEachIn(literal, (start, end, mask) => splicer.replace(start, end, mask));
      return splicer.finish();
    };
    const asMasked = (part: Part): Part => {
      if (typeof part === 'string') return withoutPath(part);
      return isPath(part) && withoutPath(part.path) !== part.path ? withoutPath(fromNative(part.path)) : part;
    };
    this.masks = masks.map(({ pattern, text }) => ({ pattern: new Pattern(pattern.parts.map(asMasked)), text }));
  }

  /** If set, text that lacks this is left unchanged, so it need not be decoded. */
  get requiredText(): string | undefined {
    return this.masks.length === 0 ? this.path?.name : undefined;
  }

  /** `name` is what a refusal calls the text. */
  apply(given: string, name?: string): string {
    const paths = new MaskPass(unmasked(given), 'temporary path', name);
    this.path?.forEachIn(given, (start, end, mask) => paths.replace(start, end, mask));
    let masked = paths.finish();
    for (const { pattern, text } of this.masks) {
      const pass = new MaskPass(masked, endsInPath(pattern) ? 'directory' : 'text', name);
      forEachMatchIn(masked.text, pattern, (start, end) => {
        if (start === end) throw matchesEmptyError(pattern.source);
        pass.replace(start, end, text);
      });
      masked = pass.finish();
    }
    return masked.text;
  }
}

/** Undefined where nothing is masked. */
export async function maskerFor(at: Location): Promise<Masker | undefined> {
  const { workspace } = at;
  const { variables, settings } = workspace;
  const fromOptions = Object.entries((settings.options as SnapshotOptions).masks ?? {}).map(([typed, text]) => ({
    pattern: maskPattern({ typed, variables }),
    text: withVariablesNamed(text, variables),
  }));
  const masks = [...fromOptions, ...workspace.state(ScenarioMasks).added];
  // A suite may mask the home directory itself, and its snapshots then have its own text for it.
  const own = new Masker(masks, undefined);
  const isMaskedAlready = (path: string): boolean => own.apply(path) === own.apply(path.replace(/\w{6}$/, 'Zz0Qq9'));
  const named = workspace
    .variablesOfKind('directory')
    .filter(([name, path]) => name !== 'TEMP_HOME' || !isMaskedAlready(path));
  const path = await temporaryPathOf(at, named);
  return masks.length > 0 || path ? new Masker(masks, path) : undefined;
}
