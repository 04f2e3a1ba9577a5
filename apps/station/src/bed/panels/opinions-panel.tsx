import { BEAT_NAMES, beatLetter, formatTime, methodName, MINUTE_MS, SECOND_MS } from '@wardbeat/display';
import type { BeatEvent, Bed, MethodId, WindowEvent } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { recentSpan } from '../../api/history';
import { api } from '../../api/routes';
import { catalogue } from '../../state/catalogue';
import { mayAct } from '../../state/session';
import { attempt } from '../../state/toasts';
import { Loaded } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';
import { agreementPercent, matchBeats } from './agreement';

const COMPARED_MS = 3 * MINUTE_MS;
const REFRESH_MS = 3 * SECOND_MS;
const SHOWN_BEATS = 24;
const SHOWN_WINDOWS = 3;

interface Opinion {
  method: MethodId;
  beats: BeatEvent[];
  windows: WindowEvent[];
}

async function loadOpinions(bed: Bed): Promise<{ beats: BeatEvent[]; opinions: Opinion[] }> {
  const [span, methods] = await Promise.all([recentSpan(bed, COMPARED_MS), api.methods(bed)]);
  const [beats, windows] = await Promise.all([api.beats(bed, span), api.windows(bed, span)]);
  const opinions = methods.effective.map(async (method) => ({
    method,
    beats: await api.beats(bed, span, method),
    windows: windows.filter((window) => window.method === method),
  }));
  return { beats, opinions: await Promise.all(opinions) };
}

/** The published methods beside the default analysis, beat under beat. */
export function OpinionsPanel({ bed }: { bed: Bed }): JSX.Element {
  const resource = useResource(() => loadOpinions(bed), [], REFRESH_MS);

  function toggle(method: MethodId): void {
    const running = resource.value?.opinions.map((opinion) => opinion.method) ?? [];
    const next = running.includes(method)
      ? running.filter((other) => other !== method)
      : [...running, method];
    void attempt(api.setMethods(bed, next)).then(resource.reload);
  }

  return (
    <Loaded resource={resource}>
      {({ beats, opinions }) => (
        <table class="opinions">
          <caption class="soft">
            Published methods, run on this bed for comparison. They raise no alarms.
          </caption>
          <tbody>
            <tr>
              <th scope="row">Default analysis</th>
              <td>
                <Letters beats={beats.slice(-SHOWN_BEATS)} />
              </td>
            </tr>
            {catalogue.value.methods.map((method) => {
              const opinion = opinions.find((candidate) => candidate.method === method);
              return (
                <tr key={method}>
                  <th scope="row">
                    <label class="row">
                      <input
                        type="checkbox"
                        checked={!!opinion}
                        disabled={!mayAct.value}
                        onChange={() => toggle(method)}
                      />
                      {methodName(method)}
                    </label>
                  </th>
                  <td class="soft">
                    {opinion ? <Verdicts opinion={opinion} defaultBeats={beats} /> : 'Off'}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
    </Loaded>
  );
}

function Verdicts({ opinion, defaultBeats }: { opinion: Opinion; defaultBeats: BeatEvent[] }): JSX.Element {
  const agreement = agreementPercent(defaultBeats, opinion.beats);
  if (agreement !== null) {
    return (
      <div class="row wraps">
        <Letters beats={matchBeats(defaultBeats.slice(-SHOWN_BEATS), opinion.beats)} />
        <span class="push-right">Agrees on {Math.round(agreement)}% of recent beats</span>
      </div>
    );
  }
  if (opinion.windows.length === 0) return <>Waiting for enough signal…</>;
  return (
    <div class="row wraps">
      {opinion.windows.slice(-SHOWN_WINDOWS).map(({ t, duration, label }) => (
        <span class="window">
          <b>{label}</b> {formatTime(t)}, {Math.round(duration)} s
        </span>
      ))}
    </div>
  );
}

function Letters({ beats }: { beats: readonly (BeatEvent | undefined)[] }): JSX.Element {
  return (
    <span class="letters">
      {beats.map((beat) => (
        <span data-class={beat?.class} title={beat && BEAT_NAMES[beat.label]}>
          {beat ? beatLetter(beat) : '·'}
        </span>
      ))}
    </span>
  );
}
