import { Injectable } from '@nestjs/common';
import type { JournalEntry } from '../ward/journal/entries';
import type { Journal } from '../ward/journal/journal';
import { Ledger } from '../ward/journal/ledger';

@Injectable()
export class LocalJournal implements Journal {
  readonly isCurrent = true;

  constructor(private readonly ledger: Ledger) {}

  async append(...entries: JournalEntry[]): Promise<void> {
    this.ledger.apply(entries);
  }
}
