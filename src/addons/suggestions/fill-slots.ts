// Puts the arguments of a query into the slots of a form.
import { SLOT, type Form } from './forms';
import { entryNamedBy, type Argument } from './query';

interface Filled {
  text: string;
  /** How badly the arguments suit their slots, from 0. */
  penalty: number;
}

const PATH_SLOT = /^"(?:P|Q|D|S|GLOB)"$/;
const EMPTY_SLOT = 0.25;
const OUT_OF_ORDER = 0.03;

export const takesPath = ({ slots }: Form): boolean => slots.some((slot) => PATH_SLOT.test(slot));

/** Undefined where the argument cannot go there. */
function penaltyOf(slot: string, { kind, value, pathScore }: Argument): number | undefined {
  const only = (fits: boolean): number | undefined => (fits ? 0 : undefined);
  if (slot.includes('MODE')) return only(/^[0-7]{3,4}$/.test(value));
  if (slot === 'N') return only(/^[\d.]+$/.test(value));
  if (slot === 'N UNIT') return only(kind === 'size');
  if (slot === 'KEY') return only(kind === 'key');
  if (slot === 'CODE') return only(/^E[A-Z]+$/.test(value));
  if (slot === '/RE/') return only(kind === 'regexp');
  if (/^.(?:CMD|SHELL).$/.test(slot)) return only(kind === 'command' || (kind === 'text' && pathScore < 1));
  if (kind === 'number') return only(slot === '"V"');
  if (kind === 'regexp') return slot === '"TEXT"' ? 0.05 : undefined;
  if (kind === 'size' || kind === 'key') return undefined;
  const base = kind === 'command' ? 0.1 : 0;
  if (!PATH_SLOT.test(slot)) return pathScore >= 1 ? undefined : base + Math.max(0, pathScore) * 0.15;
  const isGlob = value.includes('*');
  return base + Math.max(0, -pathScore) * 0.4 + (isGlob === (slot === '"GLOB"') ? 0 : 0.12);
}

function written(slot: string, { kind, value }: Argument): string {
  if (slot.startsWith('`')) return `\`${kind === 'command' ? value : value.replaceAll('\\"', '"')}\``;
  if (slot === 'KEY') return value[0]!.toUpperCase() + value.slice(1);
  if (!slot.startsWith('"')) return value;
  const text = kind === 'regexp' ? `<regexp:${value.slice(1, -1)}/>` : value;
  return `"${text.replace(/(?<!\\)"/g, '\\"')}"`;
}

interface Placing {
  placed: (Argument | undefined)[];
  penalty: number;
}

/** Every argument gets a slot. A quoted slot may be left for the user to fill. */
function placings([slot, ...slots]: string[], args: Argument[]): Placing[] {
  if (slot === undefined) return args.length === 0 ? [{ placed: [], penalty: 0 }] : [];
  const choices = args.length <= slots.length && /^["`]/.test(slot) ? [...args, undefined] : args;
  return choices.flatMap((arg, i) => {
    const own = arg ? penaltyOf(slot, arg) : EMPTY_SLOT;
    if (own === undefined) return [];
    const others = args.filter((other) => other !== arg);
    return placings(slots, others).map(({ placed, penalty }) => ({
      placed: [arg, ...placed],
      penalty: penalty + own + (arg && i > 0 ? OUT_OF_ORDER : 0),
    }));
  });
}

/** It would call the user's file a directory, or the reverse. */
function mistakesKind({ text }: Form, { placed }: Placing): boolean {
  return [...text.matchAll(SLOT)].some(({ 0: slot, index }, i) => {
    const [said, meant] = [slot === '"D"' ? 'directory' : entryNamedBy(text.slice(0, index)), placed[i]?.entry];
    return said !== undefined && meant !== undefined && said !== meant;
  });
}

export function fill(form: Form, args: Argument[]): Filled | undefined {
  if (args.length > form.slots.length) return undefined;
  const [best] = placings(form.slots, args).sort((a, b) => a.penalty - b.penalty);
  if (!best || mistakesKind(form, best)) return undefined;
  const filesystems = args.filter(({ fs }) => fs);
  let next = 0;
  const text = form.text.replace(new RegExp(`${SLOT.source}| FS\\b`, 'g'), (slot) => {
    if (slot !== ' FS') {
      const arg = best.placed[next++];
      return arg ? written(slot, arg) : slot;
    }
    const isOnly = form.text.split(' FS').length === 2;
    const at = isOnly ? 0 : filesystems.indexOf(best.placed[next - 1]!);
    return at < 0 ? '' : (filesystems.splice(at, 1)[0]?.fs ?? '');
  });
  return filesystems.length === 0 && form.step.sentence.fits(text) ? { text, penalty: best.penalty } : undefined;
}
