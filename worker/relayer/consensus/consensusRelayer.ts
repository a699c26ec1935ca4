import { getChainClient } from '../../../sdk/clients/clients.ts'
import { buildUpdateCall } from '../../../sdk/ismp/relay/hostSteps.ts'
import { takeHubStep } from '../../../sdk/ismp/relay/hubSteps.ts'
import { isParachain } from '../../../sdk/ismp/relay/moduleChainSteps.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { followWitnesses } from '../ismp/moduleChainWork.ts'
import type { RelayerOptions } from '../ismp/settings.ts'
import type { Stalls } from '../ismp/stalls.ts'
import type { Policy, Round, Task } from '../ismp/worklist.ts'
import { openRelayerParts, WorklistRelayer } from '../ismp/worklistRelayer.ts'

/** Carries final headers between the chains and the hub, when a message needs one and not otherwise. */
export class ConsensusRelayer extends WorklistRelayer {
  static async open(options: RelayerOptions): Promise<ConsensusRelayer> {
    return new ConsensusRelayer(await openRelayerParts(options))
  }

  protected policy(): Policy {
    return {
      takes: ({ type, chainId }) =>
        type === 'follow'
          ? !isParachain(chainId)
          : type === 'updateHub' || type === 'proveAncestry' || type === 'updateHost',
    }
  }

  protected async act({ view, tasks }: Round, stalls: Stalls): Promise<boolean> {
    // An update is to the latest final block, so one serves all who wait on that link.
    const served = new Set<string>()
    let hasUpdated = false
    for (const { step } of tasks) {
      const link = `${step.type}/${step.chainId}/${'height' in step ? step.height : ''}`
      if (served.has(link)) continue
      const { name } = getChainClient(view.clients, step.chainId).chain
      const isSent = await stalls.guard(name, () => this.#update(view, step))
      if (isSent !== false) served.add(link)
      if (isSent) hasUpdated = true
    }
    return (await followWitnesses(view, tasks, this.options.account, stalls)) || hasUpdated
  }

  async #update(view: NetworkView, step: Task['step']): Promise<boolean> {
    if (step.type === 'updateHub' || step.type === 'proveAncestry')
      return takeHubStep(view, step, [], this.options.account().address)
    if (step.type !== 'updateHost' || this.sender.isBusy(step.chainId)) return false
    const call = await buildUpdateCall(view, step)
    if (call) await this.sender.send(call)
    return !!call
  }
}
