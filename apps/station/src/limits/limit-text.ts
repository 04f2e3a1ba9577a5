import type { Limits } from '@wardbeat/protocol';
import { alarmTitle, catalogue } from '../state/catalogue';
import { disabledKinds } from './own-limits';

/** A phrase for each alarm that `limits` turns off, and for each number that it sets. */
export function describeLimits(limits: Limits): string[] {
  const numbers = catalogue.value.limits.filter(({ name }) => name in limits);
  return [
    ...disabledKinds(limits).map((kind) => `${alarmTitle(kind)}: switched off`),
    ...numbers.map(({ name, title, unit }) => `${title} ${limits[name]} ${unit}`),
  ];
}

/** The monitor names a limit as programs do, `pauseS`. This puts its title there instead. */
export function withLimitTitles(message: string): string {
  return message.replace(/\w+/g, (word) => {
    const title = catalogue.value.limits.find(({ name }) => name === word)?.title;
    return title ? `“${title}”` : word;
  });
}
