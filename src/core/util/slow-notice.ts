// Says what the run is doing where that takes long. No timer fires during synchronous work, so such work asks as it goes.
import { now } from './pacing';
import { realClearTimeout, realSetTimeout } from './real-time';
import { printNote } from './note';

const SLOW_MS = 1000;

const pending = new Set<{ message: string; due: number }>();
const said = new Set<string>();

function sayOnce(message: string): void {
  if (!said.has(message)) printNote(message);
  said.add(message);
}

/** Says it after a second, unless the function that it gives is called first. */
export function noticeIfSlow(message: string): () => void {
  const notice = { message, due: now() + SLOW_MS };
  const timer = realSetTimeout(() => sayOnce(message), SLOW_MS).unref();
  pending.add(notice);
  return () => {
    pending.delete(notice);
    realClearTimeout(timer);
  };
}

export function giveDueNotices(): void {
  if (pending.size > 0) for (const { message, due } of pending) if (now() >= due) sayOnce(message);
}
