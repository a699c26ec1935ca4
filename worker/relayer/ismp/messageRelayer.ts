import type { TransactionReceipt } from 'viem'
import { buildCallbackCall, type CallbackTask } from '../../../sdk/ismp/relay/hostSteps.ts'
import { buildHubMessage } from '../../../sdk/ismp/relay/hubSteps.ts'
import { type HubStep, isCallbackStep } from '../../../sdk/ismp/relay/step.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { type NonEmpty, toBatches } from './batches.ts'
import type { RelayerOptions } from './settings.ts'
import { Simulator } from './simulator.ts'
import type { Stalls } from './stalls.ts'
import type { Round, Task } from './worklist.ts'
import { openRelayerParts, WorklistRelayer } from './worklistRelayer.ts'

type HubTask = Task & { step: HubStep }
/** A delivery or timeout whose callback succeeds, given `gas`. */
type SimulatedTask = CallbackTask & { gas: bigint }

const isHubTask = (task: Task): task is HubTask =>
  task.step.type === 'submit' || task.step.type === 'timeOutOnHub'
const isCallbackTask = (task: Task): task is CallbackTask => isCallbackStep(task.step)

/**
 * Carries messages to the hub and on to their receivers, once consensus updates allow it.
 * A step has four stages: plan, simulate, batch and send.
 */
export class MessageRelayer extends WorklistRelayer {
  readonly #simulator = new Simulator()

  static async open(options: RelayerOptions): Promise<MessageRelayer> {
    return new MessageRelayer(await openRelayerParts(options))
  }

  protected async act({ view, tasks }: Round, stalls: Stalls): Promise<boolean> {
    const hasSubmitted = await sendBatches(tasks.filter(isHubTask), stalls, (batch) =>
      this.#submit(view, batch),
    )

    const simulated: SimulatedTask[] = []
    for (const task of tasks.filter(isCallbackTask)) {
      if (this.sender.isBusy(task.step.chainId)) continue
      const gas = await stalls.guard(`Message ${task.message.id}`, () =>
        this.#simulator.simulate(view, task, this.options.account(task.step.chainId).address),
      )
      if (gas !== undefined) simulated.push({ ...task, gas })
    }
    const hasDelivered = await sendBatches(simulated, stalls, (batch) => this.#deliver(view, batch))

    return hasSubmitted || hasDelivered
  }

  async #submit(view: NetworkView, batch: NonEmpty<HubTask>): Promise<void> {
    const messages = batch.map(({ message }) => message)
    const hubMessage = await buildHubMessage(
      view,
      batch[0].step,
      messages,
      this.options.account().address,
    )
    await view.hub('ismp_handleUnsigned', hubMessage ? [hubMessage] : [])
  }

  async #deliver(view: NetworkView, batch: NonEmpty<SimulatedTask>): Promise<void> {
    const callbackGas = batch.reduce((sum, { gas }) => sum + gas, 0n)
    // A successful receipt is not a delivery: the host logs each message that it has handled.
    const noteFailures = ({ logs, blockNumber }: TransactionReceipt): void => {
      for (const { message } of batch)
        if (!logs.some(({ topics }) => topics[1] === message.id))
          this.#simulator.noteFailure(message.id, blockNumber)
    }
    await this.sender.send(await buildCallbackCall(view, batch), callbackGas, noteFailures)
  }
}

/** One bad message fails its batch, so those of a failed batch go singly. Resolves `true` if any went. */
async function sendBatches<task extends Task>(
  tasks: readonly task[],
  stalls: Stalls,
  send: (batch: NonEmpty<task>) => Promise<void>,
): Promise<boolean> {
  const attempt = async (batch: NonEmpty<task>): Promise<boolean> => send(batch).then(() => true)
  let hasSent = false
  for (const batch of toBatches(tasks)) {
    const isSent = batch.length > 1 && (await attempt(batch).catch(() => false))
    if (isSent) hasSent = true
    else
      for (const task of batch)
        if (await stalls.guard(`Message ${task.message.id}`, () => attempt([task]))) hasSent = true
  }
  return hasSent
}
