import { describe, expect, it } from 'vitest';
import { chooseLead } from './lead-choice';

describe('chooseLead', () => {
  it('prefers lead II, and leaves it only while it is unreadable and another is not', () => {
    expect(chooseLead(['V5', 'MLII'], { V5: 1, MLII: 0.3 })).toBe('MLII');
    expect(chooseLead(['V5', 'MLII'], { V5: 1, MLII: 0 })).toBe('V5');
    expect(chooseLead(['V5', 'MLII'], { V5: 0, MLII: 0 })).toBe('MLII');
    expect(chooseLead(['V1', 'V2'])).toBe('V1');
  });
});
