import { mvPerUnit, secondsPerUnit } from '../units';
import { isMissing, isValue } from './cells';
import { openSignalsHeadings } from './opensignals';
import type { Row } from './rows';
import {
  isStatement,
  keyAndValue,
  plainText,
  statedLead,
  statedNames,
  statedRateHz,
  statedUnit,
} from './statements';

export interface Heading {
  /** Empty when the column has none, as is the unit. */
  name: string;
  unit: string;
  /** What is plugged into the input, where the file says. */
  sensor?: string;
  /** False where the file says that it is a counter or a digital pin. */
  isSignal?: boolean;
}

/** What the rows above the samples say. */
export interface Headings {
  columns: Heading[];
  /** From a line such as `Unit: uV`, for the signals that have none of their own. */
  unit: string;
  /** From a line such as `Sample rate: 512 Hz`. */
  rateHz?: number;
}

const OTHER_UNIT = /^(mmhg|bpm|%|nu|hh:mm.*|sample intervals?)$/i;
const MAX_STATEMENT_LENGTH = 2 ** 16;
const MAX_STATEMENTS = 500;

/**
 * `above` is every row before the first sample; `width` is the number of columns that the samples reach, and
 * `isAlone` says that their rows have one cell.
 */
export function readHeadings(above: Row[], width: number, isAlone: boolean): Headings {
  const rows = above
    .map(({ cells, text = cells.join(' ') }) => ({
      cells: cells.map((cell) => cell.normalize('NFKC').replace(/^[#%]+\s*(?=\S)/, '')),
      line: plainText(text.slice(0, MAX_STATEMENT_LENGTH)),
    }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''))
    .slice(-MAX_STATEMENTS);
  // Over a single column, a line such as `Einheit,µV` cannot be headings.
  const isAboutFile = ({ line }: (typeof rows)[0], index: number): boolean =>
    isStatement(line) ||
    (isAlone && keyAndValue(line) !== undefined && (index < rows.length - 1 || statesAnything([line])));
  const labels = rows.filter((row, index) => !isAboutFile(row, index));

  const hasUnitsRow = labels.length > 1 && isUnitsRow(labels[labels.length - 1].cells);
  const unitsRow = hasUnitsRow ? labels.pop() : undefined;
  const aligned = alignNames(labels.at(-1)?.cells ?? [], width);
  const namesRow = aligned.length > 0 && !isAlone ? labels.at(-1) : undefined;
  const lines = rows.map(({ line }) => line);
  const remarks = rows.filter((row) => row !== unitsRow && row !== namesRow).map(({ line }) => line);

  const lead = isAlone ? statedLead(remarks.filter((line) => /[,;:=\t]/.test(line))) : undefined;
  const names = statedNames(lines, width) ?? (lead ? [lead] : aligned);
  const described = openSignalsHeadings(above.map(({ text = '' }) => text));
  const columns = Array.from({ length: width }, (_, index) => {
    if (described?.[index]) return described[index];
    const { name, unit } = splitUnit(names[index] ?? '');
    const unitBelow = withoutBrackets(unitsRow?.cells[index] ?? '');
    return { name, unit: (isMissing(unitBelow) ? unit : unitBelow) || splitUnit(aligned[index] ?? '').unit };
  });
  return { columns, unit: statedUnit(remarks), rateHz: statedRateHz(lines) };
}

function statesAnything(lines: string[]): boolean {
  return Boolean(statedRateHz(lines) ?? statedLead(lines) ?? statedUnit(lines));
}

function isUnitsRow(cells: string[]): boolean {
  const filled = cells.map(withoutBrackets).filter((cell) => !isMissing(cell));
  const units = filled.filter(isUnit);
  // A lone "V" among names is the chest lead.
  return (
    filled.length === 0 ||
    (units.length >= filled.length / 2 && (units.join() !== 'V' || filled.length === 1))
  );
}

/** Nothing for a title. R writes no heading over its row numbers, so its names start one column late. */
function alignNames(cells: string[], width: number): string[] {
  const filled = cells.filter((cell) => cell !== '');
  if (filled.every(isValue) || filled.length < width / 2) return [];
  if (cells.length > width && /^[#%]$/.test(cells[0])) return cells.slice(1);
  return cells.length === width - 1 && width > 2 ? ['', ...cells] : cells;
}

/** `ECG (mV)`, `ecg_uV`, `ecgMv`, `Time in ms` and `mV` all give their unit. */
export function splitUnit(heading: string): Heading {
  const [, before, bracketed] = /^(.*?)[ _]*[([]([^()[\]]*)[)\]]$/.exec(heading) ?? [];
  if (bracketed !== undefined && isUnit(bracketed.trim())) return { name: before, unit: bracketed.trim() };

  const unit = heading.split(/[ _/.-]|(?<=[a-z]{3})(?=[A-Z])/).at(-1) ?? '';
  // Outside brackets, "V" is the chest lead.
  if (!isUnit(unit) || /^v$/i.test(unit)) return { name: heading, unit: '' };
  return { name: heading.slice(0, -unit.length).replace(/( in)?[ _/.-]*$/, '') || heading, unit };
}

function isUnit(text: string): boolean {
  return mvPerUnit(text) !== undefined || secondsPerUnit(text) !== undefined || OTHER_UNIT.test(text);
}

function withoutBrackets(cell: string): string {
  return cell.replace(/^[([](.*)[)\]]$/, '$1');
}
