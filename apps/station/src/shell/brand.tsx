import type { JSX } from 'preact';

export function Brand(): JSX.Element {
  return (
    <p class="brand">
      <img src="icon.svg" alt="" width={26} height={26} />
      <span>Wardbeat</span>
    </p>
  );
}
