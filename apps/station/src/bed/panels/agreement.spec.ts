import { describe, expect, it } from 'vitest';
import { beat } from '../../../../../libs/display/src/trace/testing/chunks';
import { agreementPercent } from './agreement';

describe('agreementPercent', () => {
  it('compares the beats that both analyses found', () => {
    const beats = [beat(0), beat(800, 'V'), beat(1600), beat(2400)];
    expect(agreementPercent(beats, [beat(20), beat(700), beat(2000, 'V')])).toBe(50);
    expect(agreementPercent(beats, [])).toBeNull();
  });
});
