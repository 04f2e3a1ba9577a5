import type { Condition } from '../condition';
import { afib } from './afib';
import { avBlock } from './av-block';
import { couplet } from './couplet';
import { extremeBradycardia, extremeTachycardia } from './extreme-rate';
import { flutter } from './flutter';
import { leadOff } from './lead-off';
import { multiformPvc } from './multiform-pvc';
import { noSignal } from './no-signal';
import { noise } from './noise';
import { bigeminy, trigeminy } from './pvc-pattern';
import { pvcRate } from './pvc-rate';
import { pvcRun } from './pvc-run';
import { rOnT } from './r-on-t';
import { asystole, pause } from './silence';
import { sustainedRate } from './sustained-rate';
import { svt } from './svt';
import { ventricularRhythm } from './ventricular-rhythm';
import { vfib } from './vfib';
import { vtach } from './vtach';

/** The conditions of one bed, the most urgent first. */
export function createConditions(): Condition[] {
  return [
    asystole,
    vfib,
    vtach,
    extremeBradycardia,
    extremeTachycardia,
    afib,
    pvcRun,
    pvcRate,
    svt,
    pause,
    flutter,
    avBlock,
    ventricularRhythm,
    sustainedRate('bradycardia'),
    sustainedRate('tachycardia'),
    bigeminy,
    trigeminy,
    couplet,
    rOnT,
    multiformPvc,
    noSignal,
    leadOff,
    noise,
  ];
}
