export interface FileFormat {
  /** A file's version is the number of these that it has run. Add to the end, and never change one. */
  readonly migrations: readonly string[];
  /** What a start cannot do without. */
  readonly keyTables: readonly string[];
}

const WARD_MIGRATIONS = [
  `
  CREATE TABLE identity (id TEXT NOT NULL);
  INSERT INTO identity VALUES (lower(hex(randomblob(6))));

  CREATE TABLE beds (key TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE care (scope TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE audit (
    id INTEGER PRIMARY KEY AUTOINCREMENT, stored_at INTEGER NOT NULL, ward TEXT NOT NULL, bed TEXT, record TEXT NOT NULL,
    UNIQUE (stored_at, record)
  );

  CREATE TABLE alarms (
    id TEXT PRIMARY KEY, ward TEXT NOT NULL, bed TEXT NOT NULL, stay INTEGER NOT NULL, kind TEXT NOT NULL,
    priority TEXT NOT NULL, state TEXT NOT NULL, verdict TEXT NOT NULL, raised_at INTEGER NOT NULL,
    stored_at INTEGER NOT NULL, strip_kept INTEGER NOT NULL DEFAULT 0, record TEXT NOT NULL
  );
  CREATE INDEX alarms_by_time ON alarms (raised_at, id);
  CREATE INDEX alarms_by_ward ON alarms (ward, raised_at, id);
  CREATE INDEX alarms_by_stay ON alarms (ward, bed, stay, raised_at, id);
  CREATE INDEX alarms_open ON alarms (raised_at, id) WHERE state != 'cleared';
  CREATE INDEX alarms_without_strip ON alarms (stored_at) WHERE strip_kept = 0;
  CREATE TABLE alarm_events (seq INTEGER PRIMARY KEY AUTOINCREMENT, stored_at INTEGER NOT NULL, record TEXT NOT NULL);
  CREATE TABLE strips (
    alarm_id TEXT NOT NULL UNIQUE, stored_at INTEGER NOT NULL, waveform BLOB NOT NULL, beats TEXT NOT NULL
  );

  -- Segments are indexed by minute first, so that a second of every bed touches a few pages and not one a bed.
  -- A query finds a stay's minutes here, along with one vitals event of each for long trends.
  CREATE TABLE minutes (
    stay TEXT NOT NULL, minute INTEGER NOT NULL, stored_at INTEGER NOT NULL, vitals TEXT, UNIQUE (stay, minute)
  );
  CREATE TABLE waveform_segments (
    id INTEGER PRIMARY KEY, minute INTEGER NOT NULL, stay TEXT NOT NULL, end_ms INTEGER NOT NULL,
    stored_at INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (minute, stay, end_ms)
  );
  CREATE TABLE event_segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT, minute INTEGER NOT NULL, stay TEXT NOT NULL, end_ms INTEGER NOT NULL,
    stored_at INTEGER NOT NULL, beats INTEGER NOT NULL, data TEXT NOT NULL, UNIQUE (minute, stay, end_ms)
  );
  CREATE TABLE findings (
    stay TEXT NOT NULL, type TEXT NOT NULL, method TEXT NOT NULL, t INTEGER NOT NULL, stored_at INTEGER NOT NULL,
    record TEXT NOT NULL, UNIQUE (stay, type, t, method)
  );
  `,
  'CREATE TABLE output_cursors (name TEXT PRIMARY KEY, position INTEGER NOT NULL) WITHOUT ROWID',
  'CREATE TABLE cluster_bookmark (id INTEGER PRIMARY KEY, record TEXT NOT NULL)',
  'CREATE TABLE ended_sessions (id TEXT PRIMARY KEY, stored_at INTEGER NOT NULL) WITHOUT ROWID',
  `CREATE TABLE snapshots (
    stay TEXT NOT NULL UNIQUE, stored_at INTEGER NOT NULL, taken_at INTEGER NOT NULL, shapes TEXT NOT NULL,
    data BLOB NOT NULL
  )`,
  `CREATE TABLE signal_files (partition INTEGER PRIMARY KEY, id TEXT NOT NULL);
  ALTER TABLE event_segments ADD COLUMN bed TEXT`,
  `CREATE TABLE stays (
    key TEXT NOT NULL UNIQUE, ward TEXT NOT NULL, bed TEXT NOT NULL, discharged_at INTEGER, stored_at INTEGER NOT NULL,
    record TEXT NOT NULL
  );
  CREATE INDEX stays_by_discharge ON stays (discharged_at, key);
  CREATE TABLE remarks (
    stay TEXT NOT NULL, kind TEXT NOT NULL, id TEXT NOT NULL, stored_at INTEGER NOT NULL, record TEXT NOT NULL,
    content TEXT NOT NULL, UNIQUE (stay, kind, id)
  )`,
];

/** The main file has these tables too. A change to one is a migration of both, and of the tables in a backup. */
const SIGNAL_MIGRATIONS = [
  `
  CREATE TABLE identity (id TEXT NOT NULL);
  INSERT INTO identity VALUES (lower(hex(randomblob(6))));

  CREATE TABLE minutes (
    stay TEXT NOT NULL, minute INTEGER NOT NULL, stored_at INTEGER NOT NULL, vitals TEXT, UNIQUE (stay, minute)
  );
  CREATE TABLE waveform_segments (
    id INTEGER PRIMARY KEY, minute INTEGER NOT NULL, stay TEXT NOT NULL, end_ms INTEGER NOT NULL,
    stored_at INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (minute, stay, end_ms)
  );
  CREATE TABLE event_segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT, minute INTEGER NOT NULL, stay TEXT NOT NULL, end_ms INTEGER NOT NULL,
    stored_at INTEGER NOT NULL, beats INTEGER NOT NULL, data TEXT NOT NULL, bed TEXT, UNIQUE (minute, stay, end_ms)
  );
  CREATE TABLE findings (
    stay TEXT NOT NULL, type TEXT NOT NULL, method TEXT NOT NULL, t INTEGER NOT NULL, stored_at INTEGER NOT NULL,
    record TEXT NOT NULL, UNIQUE (stay, type, t, method)
  );
  CREATE TABLE snapshots (
    stay TEXT NOT NULL UNIQUE, stored_at INTEGER NOT NULL, taken_at INTEGER NOT NULL, shapes TEXT NOT NULL,
    data BLOB NOT NULL
  );
  CREATE TABLE output_cursors (name TEXT PRIMARY KEY, position INTEGER NOT NULL) WITHOUT ROWID
  `,
];

export const WARD_FORMAT: FileFormat = {
  migrations: WARD_MIGRATIONS,
  keyTables: ['identity', 'beds', 'care'],
};

export const SIGNAL_FORMAT: FileFormat = { migrations: SIGNAL_MIGRATIONS, keyTables: ['identity'] };

export const SIGNAL_TABLES = [
  'minutes',
  'waveform_segments',
  'event_segments',
  'findings',
  'snapshots',
  'output_cursors',
];
