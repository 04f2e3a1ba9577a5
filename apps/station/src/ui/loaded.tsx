import type { ComponentChildren, JSX } from 'preact';
import type { Resource } from './use-resource';

export function Placeholder({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="placeholder">{children}</div>;
}

interface LoadedProps<Value> {
  resource: Pick<Resource<Value>, 'value' | 'problem'>;
  children: (value: Value) => ComponentChildren;
}

/** Its content once the resource is here; until then, why it is not. */
export function Loaded<Value>({ resource: { value, problem }, children }: LoadedProps<Value>): JSX.Element {
  if (value !== undefined) return <>{children(value)}</>;
  return <Placeholder>{problem ? <span class="problem">{problem}</span> : 'Loading…'}</Placeholder>;
}
