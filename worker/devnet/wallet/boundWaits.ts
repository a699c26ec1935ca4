import type { EIP1193Provider } from 'viem'
import type { RpcRequest } from '../../rpc/handler.ts'
import { Signal } from '../../utils/signal.ts'
import { WalletUnresponsiveError } from './errors.ts'
import type { WalletDevnet } from './types.ts'

const patienceSeconds = 10

/**
 * An extension that was updated or has crashed leaves its requests open for ever. A prompt may take
 * as long as its user likes, so it fails only when the wallet or the devnet disconnects.
 */
export function boundWaits(devnet: WalletDevnet, injected: EIP1193Provider): EIP1193Provider {
  const disconnected = new Signal<Error>()
  const emit = (error: Error): void => disconnected.emit(error)
  // MetaMask's 1013 means only that its own node is away, and it signs without one.
  injected.on?.('disconnect', (error) => error?.code === 1013 || emit(error))
  devnet.provider(devnet.chains.yar.id).on('disconnect', emit)

  function request(args: RpcRequest): Promise<unknown> {
    let unsubscribe = (): void => {}
    let timer: ReturnType<typeof setTimeout> | undefined
    return new Promise((resolve, reject) => {
      unsubscribe = disconnected.subscribe(reject)
      const giveUp = (): void => reject(new WalletUnresponsiveError(patienceSeconds))
      if (args.method === 'eth_accounts') timer = setTimeout(giveUp, patienceSeconds * 1000)
      injected.request(args as never).then(resolve, reject)
    }).finally(() => {
      unsubscribe()
      clearTimeout(timer)
    })
  }
  return { request } as EIP1193Provider
}
