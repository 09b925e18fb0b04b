import { FsUsageError, messageOf, type Accepted } from '../../core/util/errors';
import { lazy } from '../../core/util/lazy';
import { onRealDisk } from '../../core/util/mock-fs';
import { decodeRaw, encodeRaw } from '../../core/util/raw-text';
import { realPath } from '../../core/filesystem/machine/calls';
import { readBytes, requireReplaceable } from './replace-file';
import { CHANGED } from './write-updates';
import { applyEdits, linesOf, type Edit } from './edits';
import { blockAt, fingerprint, parse, type GherkinDocument, type loadGherkin, type Position } from './gherkin';
import { hashOf } from './run-log';

/** A feature file as it was when its first scenario started. */
export class FeatureFile {
  /** The real path, with links resolved. */
  readonly path: string;
  private readonly bytes?: Buffer;
  private readonly readError?: unknown;

  constructor(
    private readonly given: string,
    private readonly document: GherkinDocument,
    private readonly gherkin: () => ReturnType<typeof loadGherkin>,
  ) {
    this.path = given;
    try {
      this.path = onRealDisk(() => realPath(given));
      this.bytes = onRealDisk(() => readBytes(this.path));
    } catch (error) {
      this.readError = error;
    }
  }

  readonly lines = lazy((): string[] => linesOf(decodeRaw(this.bytes!)));
  readonly hash = lazy((): string => hashOf(this.bytes!));

  /** Throws an error that says why, if the file must not be rewritten. */
  requireRewritable(): void {
    if (this.given.endsWith('.md')) throw new FsUsageError('features in Markdown are not rewritten.');
    if (!this.bytes) throw new FsUsageError(`the feature file cannot be read: ${messageOf(this.readError)}`);
    if (!this.isWhatCucumberRead() || !this.isUnchanged()) throw new FsUsageError(CHANGED);
    try {
      onRealDisk(() => requireReplaceable(this.path));
    } catch (error) {
      throw new FsUsageError(`the feature file cannot be written: ${messageOf(error)}`);
    }
  }

  /** The block that a later run would give the step. */
  blockAfter(edits: Edit[], position: Position): Accepted {
    return blockAt(this.gherkin(), this.parse(encodeRaw(applyEdits(this.lines(), edits))), position);
  }

  private parse(bytes: Buffer): GherkinDocument {
    return parse(this.gherkin(), bytes.toString(), this.document.feature?.language);
  }

  /** Cucumber keeps no text for its hooks, only what it parsed. */
  private readonly isWhatCucumberRead = lazy((): boolean => {
    this.gherkin();
    try {
      return fingerprint(this.parse(this.bytes!)) === fingerprint(this.document);
    } catch {
      return false;
    }
  });

  private isUnchanged(): boolean {
    try {
      return onRealDisk(() => realPath(this.given) === this.path && readBytes(this.path).equals(this.bytes!));
    } catch {
      return false;
    }
  }
}
