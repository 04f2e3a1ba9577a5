export interface Database {
  title: string;
  version: string;
  credit: string;
  /** The files to fetch, by their path in PhysioNet's list. They are saved side by side in one folder. */
  files: RegExp;
  /** Large signal files that training and evaluation do without. */
  optionalSignals?: RegExp;
  renamed?: Record<string, string>;
}

const WFDB_FILES = /^\w+\.(hea|dat|atr)$/;

/** The databases that the models are trained and tested on. */
export const DATABASES: Record<string, Database> = {
  mitdb: { title: 'MIT-BIH Arrhythmia', version: '1.0.0', credit: 'Moody and Mark 2001', files: WFDB_FILES },
  svdb: {
    title: 'MIT-BIH Supraventricular Arrhythmia',
    version: '1.0.0',
    credit: 'Greenwald 1990',
    files: WFDB_FILES,
  },
  vfdb: {
    title: 'MIT-BIH Malignant Ventricular Ectopy',
    version: '1.0.0',
    credit: 'Greenwald 1986',
    files: WFDB_FILES,
  },
  cudb: {
    title: 'Creighton University Ventricular Tachyarrhythmia',
    version: '1.0.0',
    credit: 'Nolle et al. 1986',
    files: WFDB_FILES,
  },
  nstdb: {
    title: 'MIT-BIH Noise Stress Test, the noise alone',
    version: '1.0.0',
    credit: 'Moody et al. 1984',
    files: /^(bw|em|ma)\.(hea|dat)$/,
  },
  afdb: {
    title: 'MIT-BIH Atrial Fibrillation',
    version: '1.0.0',
    credit: 'Moody and Mark 1983',
    files: /^\w+\.(hea|atr|qrs)$/,
    optionalSignals: /^\w+\.dat$/,
  },
  ltafdb: {
    title: 'Long Term AF',
    version: '1.0.0',
    credit: 'Petrutiu et al. 2007',
    files: /^\w+\.(hea|atr)$/,
    optionalSignals: /^\w+\.dat$/,
  },
  ludb: {
    title: 'Lobachevsky University ECG',
    version: '1.0.1',
    credit: 'Kalyakulina et al. 2020',
    files: /^data\/\w+\.(hea|dat|ii)$/,
  },
  'challenge-2015': {
    title: 'False arrhythmia alarms in the ICU',
    version: '1.0.0',
    credit: 'Clifford et al. 2015',
    files: /^training\/(\w+\.(hea|mat)|ALARMS)$/,
  },
  'challenge-2017': {
    title: 'AF in short single-lead recordings',
    version: '1.0.0',
    credit: 'Clifford et al. 2017',
    files: /^(training\/\w+\/\w+\.(hea|mat)|REFERENCE-v3\.csv)$/,
    renamed: { 'REFERENCE-v3.csv': 'REFERENCE.csv' },
  },
};
