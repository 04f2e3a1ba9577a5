/* What the name of a signal says of it. */

const ECG_WORD = /e[ck]g|electrocardio|экг|心电|心電|심전도/i;
const LEAD_NAME =
  /^(lead|mod\.?)?[ _-]*(m?l?i{1,3}|av[rlf]|m?v[1-9]?r?|v[xyz]|mcl\d?|ml\d|c[cms]\d+|d[123])$/i;

/** The places of the 10-10 system, and the old names T3 to T6. */
const SCALP_PLACE = '(?:fp|af|f[ct]?|cp?|tp?|po?|o)(?:z|10|[1-9])|iz';
const EYE_PLACE = '[lr]oc|e[12]';
/** The ears and the mastoids. Alone, A1 is as likely to be a converter's first input. */
const REFERENCE = '[am][12]|a1a2|m1m2|ref|avg?|av?r|le|car';
const HEAD_DERIVATION = new RegExp(
  `^(${SCALP_PLACE}|${EYE_PLACE})([ :/_-]*(${SCALP_PLACE}|${EYE_PLACE}|${REFERENCE}))?\\.*$`,
  'i',
);
const HEAD_WORD = /(?<![a-z])([hvlr]?eog|i?eeg|ecog|seeg|eyes?(?![a-z]))|electro(encephalo|oculo)|ээг|脑电/i;
const MUSCLE =
  /(?<![a-z])(s?emg|chin|(sub)?ment(al|on)|kinn|tib|masseter|[lr]?leg(?![a-z]))|electromyo|^[lr]at\d?(-|$)/i;
const OTHER_SENSOR =
  /(?<![a-z])(resp|pleth|ppg|pcg|acc|gyr|temp|snor|(air)?flow|eda|gsr|bvp|pzt|lux|(abp|art|bp|pap|cvp|co2|s[ap]o2|egg|rip|xyz|btn)(?![a-z]))/i;
const DERIVED_OR_FLAG =
  /(?<![a-z])(annot|status|marker|trig|event|label|flag|peak|quality|heart.?rate|leads?.?off|(hr|rr|id)(?![a-z]))/i;

export function isEcgName(name: string): boolean {
  return ECG_WORD.test(name) || LEAD_NAME.test(name);
}

/** An EEG or EOG. Some recorders put "EEG" before every name, as in `EEG EKG1-REF`. */
export function isHeadName(name: string): boolean {
  return (HEAD_WORD.test(name) || HEAD_DERIVATION.test(name)) && !ECG_WORD.test(name);
}

export function namesSomethingElse(name: string): boolean {
  if (OTHER_SENSOR.test(name) || DERIVED_OR_FLAG.test(name)) return true;
  return isHeadName(name) || (MUSCLE.test(name) && !ECG_WORD.test(name));
}
