/** A chain's ISMP settings. Without `version`, the SDK asks the chain's host. */
export type IsmpChainSettings = { version?: 1 | 2 | undefined }
