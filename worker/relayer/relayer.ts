/** A worker that moves messages along. All that it must remember is in its store. */
export interface Relayer {
  readonly name: string
  /**
   * Does all the work that is possible now, and waits for nothing: no block, no timer.
   * Resolves `true` if it changed anything, so that another step may find more to do.
   */
  step(): Promise<boolean>
  /** What held it up in the last step, in plain words. One stall does not stop its other work. */
  stalls(): readonly string[]
  /** The network time, in Unix seconds, at which waiting work becomes possible. */
  wakeAt?(): bigint | undefined
}
