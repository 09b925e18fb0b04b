import type * as NodeFs from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Filesystem } from '../filesystem';
import { resolve } from '../paths';
import type { Attempt, Conditions } from './conditions';
import { EFFECTS, openFlags, type Effect } from './effects';
import { probe, probeSync, type Look, type Sighting } from './probes';

/** A call that the conditions let through. */
export interface Admitted {
  /** With paths made absolute. */
  args: unknown[];
  succeeded(result: unknown): void;
  failed(): void;
}

interface OpenFile {
  path: string;
  position: number;
  appends: boolean;
}

interface Subject extends Look {
  effect: Effect;
  open?: OpenFile;
}

/** Puts each call of the code under test to the scenario's conditions. */
export class Gate {
  private readonly openFiles = new Map<number, OpenFile>();

  constructor(
    private readonly fs: Filesystem,
    private readonly api: Partial<typeof NodeFs>,
    private readonly conditions: Conditions,
    private readonly cwd: () => string,
  ) {}

  get isSynchronous(): boolean {
    return typeof this.api.lstatSync === 'function';
  }

  admitSync(method: string, given: unknown[]): Admitted {
    const { args, subjects } = this.read(method, given);
    return this.decide(
      method,
      args,
      subjects,
      subjects.map((look) => probeSync(this.api as typeof NodeFs, look)),
    );
  }

  async admit(method: string, given: unknown[]): Promise<Admitted> {
    if (this.isSynchronous) return this.admitSync(method, given);
    const { args, subjects } = this.read(method, given);
    return this.decide(method, args, subjects, await Promise.all(subjects.map((look) => probe(this.fs, look))));
  }

  absolute(given: unknown): string | undefined {
    if (given instanceof URL) return resolve(this.cwd(), fileURLToPath(given));
    const path = Buffer.isBuffer(given) ? given.toString() : given;
    return typeof path === 'string' && path !== '' ? resolve(this.cwd(), path) : undefined;
  }

  private read(method: string, given: unknown[]): { args: unknown[]; subjects: Subject[] } {
    const args = [...given];
    const subjects: Subject[] = [];
    for (const effect of EFFECTS[method]?.(given) ?? []) {
      const argument = given[effect.argument];
      const open = this.openFiles.get(descriptorOf(argument));
      const path = open?.path ?? this.absolute(argument);
      if (path === undefined) continue;
      // The prefix of a temporary directory may end in a slash that matters.
      if (!open) args[effect.argument] = method === 'mkdtemp' && String(argument).endsWith('/') ? `${path}/` : path;
      if (effect.action === 'none') continue;
      subjects.push({
        effect,
        path,
        open,
        onLink: effect.onLink === true,
        withSizes: this.conditions.freeSpace < Infinity,
      });
    }
    return { args, subjects };
  }

  private decide(method: string, args: unknown[], subjects: Subject[], sightings: Sighting[]): Admitted {
    const sizes = sightings.map(({ size }) => size);
    const attempts = subjects.flatMap(({ effect, path, open }, i): Attempt[] => {
      const { realPath, exists, isDirectory, size } = sightings[i]!;
      if (effect.unlessPresent && exists) return [];
      const { action, syscall, chunk, content = false } = effect;
      const start = open?.appends ? size : (chunk?.position ?? open?.position ?? 0);
      const after = chunk ? Math.max(size, start + chunk.length) : (effect.sizeAfter?.(sizes) ?? size);
      return [
        {
          action: action as Attempt['action'],
          syscall,
          path,
          realPath,
          isDirectory: isDirectory || method === 'mkdir',
          content,
          growth: after - size,
        },
      ];
    });
    const finish = this.conditions.admit(attempts);
    const { effect, open } = subjects[0] ?? {};
    if (open && effect?.chunk && effect.chunk.position === undefined) open.position += effect.chunk.length;
    return {
      args,
      failed: () => finish(false),
      succeeded: (result) => {
        finish(true);
        if (method === 'close') this.openFiles.delete(descriptorOf(args[0]));
        if (method === 'open' && subjects[0]) {
          this.openFiles.set(descriptorOf(result), {
            path: subjects[0].path,
            position: 0,
            appends: openFlags(args[1]).appends,
          });
        }
      },
    };
  }
}

/** Of a descriptor or a file handle; -1 for anything else. */
function descriptorOf(value: unknown): number {
  const descriptor = typeof value === 'object' && value !== null && 'fd' in value ? value.fd : value;
  return typeof descriptor === 'number' ? descriptor : -1;
}
