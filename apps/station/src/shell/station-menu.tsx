import { PRIORITY_NAMES } from '@wardbeat/display';
import { ALARM_PRIORITIES } from '@wardbeat/protocol';
import { LogOut, Maximize, Settings } from 'lucide-preact';
import type { JSX } from 'preact';
import { speaker } from '../sound/alarm-sound';
import { TONES } from '../sound/tones';
import { volume, VOLUMES } from '../state/preferences';
import { logOut, mayAct, session } from '../state/session';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Segments } from '../ui/choice';

const MENU_ID = 'station-menu';
const VOLUME_NAMES = ['Quiet', 'Normal', 'Loud'];
const SHORTCUTS = {
  A: 'Acknowledge the most urgent alarm',
  P: 'Pause or resume audio',
  '/': 'Search for a bed',
  F: 'Freeze the trace, or go back to live',
  C: 'Calipers',
  '← →': 'Scroll the stored waveform',
  Esc: 'Back',
};

function toggleFullScreen(): void {
  void attempt(
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
  );
}

export function StationMenu(): JSX.Element {
  const user = session.value;
  return (
    <>
      <Button icon={Settings} look="quiet" popovertarget={MENU_ID} aria-label="Station settings">
        {user?.loggedIn && <span class="user-name truncate">{user.name}</span>}
        {!mayAct.value && <span class="caption">View only</span>}
      </Button>
      <div id={MENU_ID} popover="auto" class="station-menu">
        <div class="stack">
          <h2 class="caption">Alarm volume</h2>
          <Segments
            label="Alarm volume"
            options={VOLUMES}
            value={volume.value}
            nameOf={(level) => VOLUME_NAMES[VOLUMES.indexOf(level)]}
            onChange={(level) => (volume.value = level)}
          />
          <h2 class="caption">Try the tones</h2>
          <div class="row">
            {ALARM_PRIORITIES.map((priority) => (
              <Button onClick={() => speaker.play(TONES[priority], volume.value)}>
                {PRIORITY_NAMES[priority]}
              </Button>
            ))}
          </div>
          <h2 class="caption">Keys</h2>
          <dl class="shortcuts">
            {Object.entries(SHORTCUTS).map(([key, action]) => (
              <>
                <dt>
                  <kbd>{key}</kbd>
                </dt>
                <dd>{action}</dd>
              </>
            ))}
          </dl>
          {user?.loggedIn && (
            <p class="soft">
              Logged in as {user.name}, {user.role} of {user.wards?.join(', ') ?? 'every ward'}.
            </p>
          )}
          <div class="row">
            <Button icon={Maximize} onClick={toggleFullScreen}>
              Full screen
            </Button>
            {user?.loggedIn && (
              <Button icon={LogOut} onClick={() => void attempt(logOut())}>
                Log out
              </Button>
            )}
          </div>
        </div>
      </div>
    </>
  );
}
