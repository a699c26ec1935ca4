/** A chain's ISMP settings. A chain without them speaks version 1. */
export type IsmpChainSettings = { version?: 1 | undefined }
