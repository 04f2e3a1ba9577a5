import { signal } from '@preact/signals';

export interface Toast {
  text: string;
  isProblem: boolean;
}

const SHOWN_FOR_MS = 6000;

export const toasts = signal<readonly Toast[]>([]);

function show(toast: Toast): void {
  toasts.value = [...toasts.value.filter(({ text }) => text !== toast.text), toast];
  setTimeout(() => (toasts.value = toasts.value.filter((other) => other !== toast)), SHOWN_FOR_MS);
}

export function showNews(text: string): void {
  show({ text, isProblem: false });
}

export function showProblem(text: string): void {
  show({ text, isProblem: true });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Waits for something the user asked for, and says if it failed. Resolves to whether it worked. */
export async function attempt(action: Promise<unknown>, confirmation?: string): Promise<boolean> {
  try {
    await action;
    if (confirmation) showNews(confirmation);
    return true;
  } catch (error) {
    showProblem(`Not done. ${messageOf(error)}`);
    return false;
  }
}
