import { claimIsmpTimeout, type IsmpMessage } from 'crossyard'
import { Fish, Timer } from 'lucide-react'
import { parseUnits, stringToHex } from 'viem'
import { amountText } from '../../../lib/format.ts'
import { alpha, beta, devnet, feeToken, walletOf } from '../../../network/devnet.ts'
import { lieToHub, recentHubEvents } from '../../../network/powers.ts'
import { mailbox } from '../../../network/samples.ts'
import type { Draft } from '../../send/drafts/draft.ts'
import { postDraft, type Terms } from '../../send/drafts/ismp.ts'
import type { Scenario } from '../run.ts'
import { setChallengePeriod } from '../settings.ts'
import { alice, expectAmount, expectOutcome, paidTo, send } from './steps.ts'

export function post(text: string, terms?: Partial<Terms>): Draft {
  const route = { from: alpha, to: beta, receiver: mailbox.address }
  return postDraft({ ...route, body: stringToHex(text), timeout: 0n, fee: 0n, ...terms })
}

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

    stage.step('Two minutes pass. The relayers resume, but no chain will take the message now.')
    await devnet.increaseTime(120)
    await devnet.relayers.resume()
    await expectOutcome(message, 'pending')

    stage.step('Account 0 proves to Alpha that the message never arrived.')
    const { logs } = await claimIsmpTimeout(walletOf(alice, alpha), { message })
    await expectOutcome(message, 'timedOut')
    const refund = expectAmount(paidTo(alice.address, alpha.contracts.feeToken.address, logs), fee)
    stage.found(`It got ${amountText(refund, feeToken)} back.`)
  },
}

export const fishermansVeto: Scenario = {
  id: 'veto',
  icon: Fish,
  title: "A fisherman's veto",
  summary: 'Validators sign a false state root. Fishermen strike it out in time.',
  requires: { sources: [alpha], hasFreeDelivery: true },
  async play(stage) {
    stage.step('The hub is told to wait ten minutes before it trusts a new block of Alpha.')
    await setChallengePeriod(alpha, 600)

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

    await setChallengePeriod(alpha, 0)
    stage.step('With the wait lifted, an honest message from Alpha gets through.')
    await expectOutcome(await send(stage, post('Still honest')), 'delivered')
  },
}
