/** How far each output has come on any instance, so that the next leader carries on from there. */
export abstract class Deliveries {
  /** 0 when no instance has told. */
  abstract positionOf(output: string): number;

  abstract tell(output: string, position: number): void;
}
