import { existsSync } from 'node:fs';
import { Inject, Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { SETTINGS, type Settings } from '../settings/schema';
import { localPartitionCount } from '../settings/workers';
import { packInto, unpackBackup } from './backup';
import { Database } from './database';
import { SIGNAL_FORMAT } from './migrations';
import { setAside, signalPath } from './signal-paths';
import { SignalTables } from './signal-tables';
import { SqliteFile } from './sqlite-file';
import { cannotOpen } from './store-damage';
import { checkOrCreateStore } from './store-file';

export interface SignalFile {
  /** Null for the main file, which holds the signal that a store of version 5 or earlier came with. */
  readonly partition: number | null;
  readonly tables: SignalTables;
  /**
   * A live file is written by its partition's worker, and only read here. Any other gets no new signal, and is
   * this thread's to feed to InfluxDB and to empty by retention. So signal never has to move between files.
   */
  readonly isLive: boolean;
}

/** Every file of the data folder that holds signal. */
@Injectable()
export class SignalFiles implements OnApplicationShutdown {
  readonly all: readonly SignalFile[];
  readonly main: SignalTables;
  private readonly partitions: readonly (SignalFile & { partition: number })[];
  private readonly logger = new Logger('store');

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly database: Database,
  ) {
    const liveCount = localPartitionCount(settings);
    this.main = new SignalTables(database);
    try {
      unpackBackup(database);
      const partitions = new Set([...Array(liveCount).keys(), ...this.listedIds().keys()]);
      this.partitions = [...partitions].flatMap((partition) => this.open(partition, partition < liveCount));
    } catch (error) {
      // Nest closes no provider of an application that it could not make.
      void database.onApplicationShutdown();
      throw error;
    }
    this.all = [{ partition: null, tables: this.main, isLive: false }, ...this.partitions];
  }

  usedBytes(): number {
    return this.all.reduce((sum, { tables }) => sum + tables.file.usedBytes(), 0);
  }

  /** Writes the whole store as one file. */
  backUp(path: string): Promise<void> {
    const parts = this.partitions.map(({ partition, tables }) => ({ partition, path: tables.file.path }));
    return packInto(path, parts, () => this.database.copyTo(path));
  }

  /** Gives a backup the signal files at `otherPaths` as further partitions. */
  addToBackup(path: string, otherPaths: string[]): Promise<void> {
    const firstFree = Math.max(-1, ...this.partitions.map(({ partition }) => partition)) + 1;
    const parts = otherPaths.map((other, index) => ({ partition: firstFree + index, path: other }));
    return packInto(path, parts);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(this.partitions.map(({ tables }) => tables.file.close()));
  }

  private listedIds(): Map<number, string> {
    const rows = this.database.all<{ partition: number; id: string }>('SELECT * FROM signal_files');
    return new Map(rows.map(({ partition, id }) => [partition, id]));
  }

  private open(partition: number, isLive: boolean): (SignalFile & { partition: number })[] {
    const path = signalPath(this.database.path, partition);
    try {
      const listedId = this.listedIds().get(partition);
      if (listedId && !existsSync(path))
        this.logger.warn(`${path} is missing. The monitor goes on without the waveform and beats in it`);
      // The stays of another store's file have the same keys, and are other patients.
      if (existsSync(path) && checkOrCreateStore(path, SIGNAL_FORMAT) !== listedId) setAside(path);
      if (!isLive && !existsSync(path)) {
        this.database.run('DELETE FROM signal_files WHERE partition = ?', partition);
        return [];
      }
      if (!existsSync(path)) {
        const id = checkOrCreateStore(path, SIGNAL_FORMAT);
        this.database.run('INSERT OR REPLACE INTO signal_files VALUES (?, ?)', partition, id);
      }
      const file = new SqliteFile(path, isLive ? undefined : SIGNAL_FORMAT.migrations);
      return [{ partition, tables: new SignalTables(file), isLive }];
    } catch (error) {
      throw cannotOpen(path, error);
    }
  }
}
