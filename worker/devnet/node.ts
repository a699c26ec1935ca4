import { deleteDiskStore } from '../store/diskStore.ts'
import { openDevnet } from './devnet.ts'
import { nodePlatform } from './nodePlatform.ts'
import type { CreateDevnet } from './types.ts'

export * from './exports.ts'

/** Starts a network of EVM chains with both protocols: in a Web Worker, or in process under Node. */
export const createDevnet: CreateDevnet = (options) => openDevnet(nodePlatform, options)

/** Removes a stored network for good. It must be closed everywhere. */
export const deleteDevnet: (persist: string) => Promise<void> = deleteDiskStore
