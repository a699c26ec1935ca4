import { claimIsmpTimeout, type IsmpMessage, toStateMachineId } from 'crossyard'
import { Fish, Timer } from 'lucide-react'
import { erc20Abi, parseUnits, stringToHex } from 'viem'
import { alpha, beta, devnet, feeToken, hub, walletOf } from '../../../network/devnet.ts'
import { lieToHub, recentHubEvents } from '../../../network/powers.ts'
import { mailbox } from '../../../network/samples.ts'
import { amountText } from '../../../parts/Amount.tsx'
import type { Draft } from '../../send/drafts/draft.ts'
import { postDraft, type Terms } from '../../send/drafts/ismp.ts'
import type { Scenario } from '../run.ts'
import { alice, expectOutcome, send, watchGrowth } from './steps.ts'

export function post(text: string, terms?: Partial<Terms>): Draft {
  const route = { from: alpha, to: beta, receiver: mailbox.address }
  return postDraft({ ...route, body: stringToHex(text), timeout: 0n, fee: 0n, ...terms })
}

const feeTokensOfAlice = (): Promise<bigint> =>
  devnet.client(alpha.id).readContract({
    ...alpha.contracts.feeToken,
    abi: erc20Abi,
    functionName: 'balanceOf',
    args: [alice.address],
  })

export const timeoutAndRefund: Scenario = {
  id: 'timeout',
  icon: Timer,
  title: 'A timeout and a refund',
  summary: 'Nobody delivers a POST in time. A proof of its absence gets the fee back.',
  async play(stage) {
    const fee = parseUnits('5', feeToken.decimals)
    stage.step(
      `With the relayers paused, Account 0 sends a POST that offers ${amountText(fee, feeToken)} and lasts a minute.`,
    )
    await devnet.relayers.pause()
    const message = (await send(stage, post('Too late', { timeout: 60n, fee }))) as IsmpMessage
    const refund = await watchGrowth(feeTokensOfAlice)

    stage.step('Two minutes pass. The relayers resume, but no chain will take the message now.')
    await devnet.increaseTime(120)
    await devnet.relayers.resume()
    await expectOutcome(message, 'pending')

    stage.step('Account 0 proves to Alpha that the message never arrived.')
    await claimIsmpTimeout(walletOf(alice, alpha), { message })
    await expectOutcome(message, 'timedOut')
    stage.found(`It got ${amountText(await refund(), feeToken)} back.`)
  },
}

export const fishermansVeto: Scenario = {
  id: 'veto',
  icon: Fish,
  title: "A fisherman's veto",
  summary: 'Validators sign a false state root. Fishermen strike it out in time.',
  async play(stage) {
    const link = { chainId: alpha.id, on: 'hub' } as const
    const client = await hub('ismp_queryStateMachine', toStateMachineId(alpha.id))
    stage.step('The hub is told to wait ten minutes before it trusts a new block of Alpha.')
    await devnet.ismp.setPeriods({ ...link, challengePeriod: 600 })
    try {
      stage.step(
        "Alpha's validators sign a false header. The signatures are good, so the hub stores it.",
      )
      const height = await lieToHub(alpha, false)
      stage.found(`The lie is about block ${height}.`)

      stage.step('Two fishermen compare it with the real chain, and each sends a veto.')
      await devnet.settle()
      const veto = (await recentHubEvents()).find(
        ({ event }) => event.type === 'StateCommitmentVetoed' && event.height === height,
      )
      if (!veto) throw new Error('The hub shows no veto.')
      stage.found(
        `The hub deleted it in block ${veto.blockNumber}.`,
        `/explorer/hub/block/${veto.blockNumber}`,
      )
    } finally {
      await devnet.ismp.setPeriods({ ...link, challengePeriod: Number(client?.challengePeriod) })
    }

    stage.step('With the period as it was, an honest message from Alpha gets through.')
    await expectOutcome(await send(stage, post('Still honest')), 'delivered')
  },
}
