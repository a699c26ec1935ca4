/** worker.ts and all that it imports, as one script. The build writes this module. */
export declare const workerSource: string
