import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

const ARROW_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** One of the panels at a time, by their titles. */
export function Tabs({ panels }: { panels: Record<string, JSX.Element> }): JSX.Element {
  const titles = Object.keys(panels);
  const [chosen, choose] = useState(titles[0]);

  function onKey(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    if (!ARROW_STEPS[event.key]) return;
    event.preventDefault();
    const next = (titles.indexOf(chosen) + ARROW_STEPS[event.key] + titles.length) % titles.length;
    choose(titles[next]);
    event.currentTarget.querySelectorAll('button')[next].focus();
  }

  return (
    <section class="card bed-panels" aria-label="Details">
      <div role="tablist" onKeyDown={onKey}>
        {titles.map((title) => (
          <button
            class="tab"
            role="tab"
            aria-selected={title === chosen}
            tabindex={title === chosen ? 0 : -1}
            onClick={() => choose(title)}
          >
            {title}
          </button>
        ))}
      </div>
      <div role="tabpanel" class="scrolls" aria-label={chosen} tabindex={0}>
        {panels[chosen]}
      </div>
    </section>
  );
}
