import { type BoostedTreesJson, type NetworkJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { toward } from '../numbers';
import type { BeatModel, BeatOdds } from './beat-model';
import { CompiledNetwork, CompiledTrees, loadRow } from './compiled-models';
import { FeatureRow } from './feature-row';

/** The version stands for the layout of the file and for the features that its trees refer to. */
export const BEAT_MODEL_KIND = { kind: 'beats', version: 1 };

export type Question = 'qrs' | keyof BeatOdds;

/** The questions on which a network gives a second opinion. */
export type HardQuestion = 'ventricular' | 'supraventricular';

export interface BeatModelJson {
  readonly peakFeatures: readonly string[];
  readonly beatFeatures: readonly string[];
  readonly trees: Readonly<Record<Question, BoostedTreesJson>>;
  readonly networks: Readonly<Record<HardQuestion, NetworkJson>>;
}

/** Beyond these log odds the remaining trees of a sum all but never change the answer. */
export const CERTAIN_AT = 5;

const SAY_OF_NETWORK: Record<HardQuestion, number> = { ventricular: 0.35, supraventricular: 0.5 };

/** Above these log odds of being ventricular, a beat may still be taken for it by its shape. */
const POSSIBLY_VENTRICULAR = -2;

/** Boosted trees for each question. It keeps nothing between calls, so any number of beds can share one. */
export class TrainedBeatModel implements BeatModel {
  private readonly qrs: CompiledTrees;
  private readonly paced: CompiledTrees;
  private readonly ventricular: Panel;
  private readonly fusion: CompiledTrees;
  private readonly supraventricular: Panel;

  constructor({ trees, networks }: BeatModelJson) {
    this.qrs = new CompiledTrees(trees.qrs);
    this.paced = new CompiledTrees(trees.paced);
    this.ventricular = new Panel(trees.ventricular, networks.ventricular, SAY_OF_NETWORK.ventricular);
    this.fusion = new CompiledTrees(trees.fusion);
    this.supraventricular = new Panel(
      trees.supraventricular,
      networks.supraventricular,
      SAY_OF_NETWORK.supraventricular,
    );
  }

  createRow(): FeatureRow {
    return new FeatureRow();
  }

  judgePeak(row: FeatureRow): number {
    loadRow(row);
    return this.qrs.logOdds(CERTAIN_AT);
  }

  judgeBeat(row: FeatureRow): BeatOdds {
    loadRow(row);
    const ventricular = this.ventricular.logOdds();
    return {
      paced: this.paced.logOdds(CERTAIN_AT),
      ventricular,
      fusion: ventricular > POSSIBLY_VENTRICULAR ? this.fusion.logOdds(CERTAIN_AT) : 0,
      supraventricular: this.supraventricular.logOdds(),
    };
  }
}

/** Trees, and where they are not certain, a network's opinion mixed with theirs. */
class Panel {
  private readonly trees: CompiledTrees;
  private readonly network: CompiledNetwork;

  constructor(
    trees: BoostedTreesJson,
    network: NetworkJson,
    private readonly say: number,
  ) {
    this.trees = new CompiledTrees(trees);
    this.network = new CompiledNetwork(network);
  }

  logOdds(): number {
    const byTrees = this.trees.logOdds(CERTAIN_AT);
    return Math.abs(byTrees) > CERTAIN_AT ? byTrees : toward(byTrees, this.network.logOdds(), this.say);
  }
}

/** Opens a model that `wardbeat train` wrote. */
export function readBeatModel(path: string): BeatModel {
  return new TrainedBeatModel(readModelFile<BeatModelJson>(path, BEAT_MODEL_KIND).model);
}

let shipped: BeatModel | undefined;

export function shippedBeatModel(): BeatModel {
  return (shipped ??= readBeatModel(shippedModelPath(BEAT_MODEL_KIND.kind)));
}
