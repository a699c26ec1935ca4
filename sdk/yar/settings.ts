/** A chain's YAR settings. */
export type YarChainSettings = Record<string, never>
