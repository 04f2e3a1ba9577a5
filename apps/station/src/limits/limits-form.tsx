import { SECOND_MS } from '@wardbeat/display';
import type { AlarmKind, Limits, LimitSettings } from '@wardbeat/protocol';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api, type Scope } from '../api/routes';
import { catalogue } from '../state/catalogue';
import { mayAct } from '../state/session';
import { messageOf } from '../state/toasts';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { withLimitTitles } from './limit-text';
import { differences, disabledKinds, groupLimits, type LimitRange } from './own-limits';
import { SwitchOffDialog } from './switch-off-dialog';

/** Another station may change the limits too. */
const REFRESH_MS = 5 * SECOND_MS;

/** The alarm limits of a bed or a ward. Nothing takes effect before "Save limits". */
export function LimitsForm({ scope }: { scope: Scope }): JSX.Element {
  const resource = useResource(() => api.limits(scope), [scope.ward, scope.bed], REFRESH_MS);
  return (
    <Loaded resource={resource}>
      {(saved) => <Form scope={scope} saved={saved} onSaved={resource.replace} />}
    </Loaded>
  );
}

interface FormProps {
  scope: Scope;
  saved: LimitSettings;
  onSaved: (saved: LimitSettings) => void;
}

function Form({ scope, saved, onSaved }: FormProps): JSX.Element {
  const [edits, setEdits] = useState<Limits>({});
  const [outcome, setOutcome] = useState<ComponentChildren>(null);
  const [isConfirming, setConfirming] = useState(false);
  const wanted = { ...saved.effective, ...edits };
  const own = differences(wanted, saved.inherited);
  const isEdited = Object.keys(differences(wanted, saved.effective)).length > 0;
  const source = scope.bed === undefined ? 'default' : 'ward';
  const disabled = disabledKinds(wanted);
  const newlyOff = disabled.filter((kind) => !disabledKinds(saved.effective).includes(kind));

  function edit(changes: Limits): void {
    setEdits({ ...edits, ...changes });
    setOutcome(null);
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (newlyOff.length > 0) setConfirming(true);
    else void save();
  }

  async function save(): Promise<void> {
    try {
      onSaved(await api.setLimits(scope, own));
      setEdits({});
      setOutcome('Saved');
    } catch (error) {
      setOutcome(<span class="problem">Not saved. {withLimitTitles(messageOf(error))}</span>);
    }
  }

  function toggle(kind: AlarmKind): void {
    edit({
      disabled: disabled.includes(kind) ? disabled.filter((other) => other !== kind) : [...disabled, kind],
    });
  }

  return (
    <>
      <form class="limits" onSubmit={submit}>
        <fieldset disabled={!mayAct.value}>
          <div class="limit-groups">
            {[...groupLimits(catalogue.value.limits)].map(([group, ranges]) => (
              <div class="limit-group" role="group" aria-label={group}>
                <b>{group}</b>
                {ranges.map((range) => (
                  <LimitField
                    range={range}
                    value={Number(wanted[range.name])}
                    inherited={range.name in own ? `${source} ${saved.inherited[range.name]}` : ''}
                    onChange={(value) => edit({ [range.name]: value })}
                  />
                ))}
              </div>
            ))}
          </div>
          <div class="limit-switches" role="group" aria-label="Alarms that are on">
            <p class="caption">Alarms that are on</p>
            {catalogue.value.alarms
              .filter(({ priority }) => priority !== 'technical')
              .map(({ kind, title, canDisable }) => (
                <label class="row" title={canDisable ? undefined : 'This alarm cannot be switched off'}>
                  <input
                    type="checkbox"
                    checked={!disabled.includes(kind)}
                    disabled={!canDisable}
                    onChange={() => toggle(kind)}
                  />
                  {title}
                </label>
              ))}
          </div>
          <div class="row limit-actions">
            <p class="soft" role="status">
              {outcome ?? (isEdited && 'Not saved yet')}
            </p>
            <Button disabled={Object.keys(own).length === 0} onClick={() => edit(saved.inherited)}>
              Use the {source} limits
            </Button>
            <Button type="submit" look="primary" disabled={!isEdited}>
              Save limits
            </Button>
          </div>
        </fieldset>
      </form>
      {isConfirming && (
        <SwitchOffDialog
          scope={scope}
          kinds={newlyOff}
          onConfirm={save}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  );
}

interface LimitFieldProps {
  range: LimitRange;
  value: number;
  /** What the limit would be without this change; empty when it is the same. */
  inherited: string;
  onChange: (value: number) => void;
}

function LimitField({
  range: { title, unit, min, max },
  value,
  inherited,
  onChange,
}: LimitFieldProps): JSX.Element {
  // What was typed stays as it is, or "2.0" could never become "2.05".
  const [typed, setTyped] = useState('');
  return (
    <label class="limit" title={`${min} to ${max} ${unit}`} data-own={inherited !== ''}>
      <span class="soft">{title}</span>
      <input
        class="input"
        type="number"
        required
        min={min}
        max={max}
        step={unit === 's' ? 'any' : 1}
        value={Object.is(parseFloat(typed), value) ? typed : value}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          onChange(currentTarget.valueAsNumber);
        }}
      />
      <span class="soft">{unit}</span>
      {inherited && <small>({inherited})</small>}
    </label>
  );
}
