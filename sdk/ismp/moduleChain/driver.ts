// The SDK's code for chains with modules travels in their definitions, as viem's formatters do.
// So a dApp whose chains all have an EVM does not bundle it.
import type { Client } from 'viem'
import { findChainSettings } from '../../clients/chain.ts'
import { ChainNotConfiguredError } from '../../errors/network.ts'
import type { driver } from './defineModuleChain.ts'

export type ModuleChainDriver = typeof driver

/** `undefined` on an EVM chain. */
export function findDriver({ chain }: Client): ModuleChainDriver | undefined {
  return findChainSettings(chain)?.driver as ModuleChainDriver | undefined
}

export function getDriver(client: Client): ModuleChainDriver {
  const found = findDriver(client)
  if (!found) throw new ChainNotConfiguredError(client.chain, 'custom.crossyard.driver')
  return found
}
