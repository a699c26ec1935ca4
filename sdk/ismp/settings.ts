/** A chain's ISMP settings. */
export type IsmpChainSettings = { version: 1 }
