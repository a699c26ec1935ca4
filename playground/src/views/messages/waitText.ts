import type { IsmpWaitReason, Message, YarWaitReason } from 'crossyard'
import { describeRevert } from '../../lib/errors.ts'
import { amountText, formatTime, shorten } from '../../lib/format.ts'
import { feeUnitOf, ismpVersion, yar } from '../../network/devnet.ts'
import type { Directory } from '../../network/directory.ts'
import { chainOf, placeOf, receiverOf } from '../../network/places.ts'

function clientName({ chainId, on }: { chainId: number; on: 'hub' | 'host' }): string {
  const { name } = placeOf(chainId)
  return on === 'hub' ? `The hub's client of ${name}` : `${name}'s client of the hub`
}

/** What a message waits for, with names for addresses, units for amounts and dates for times. */
export function describeWait(
  wait: YarWaitReason | IsmpWaitReason,
  message: Message,
  { abi, nameOf }: Directory,
): string {
  const name = (address: string): string => nameOf(address) ?? shorten(address)
  switch (wait.reason) {
    case 'deposit':
      return `The hub deposit of ${name(wait.payer)} is short by ${amountText(wait.shortBy, yar.nativeCurrency)}.`
    case 'allowance':
      return `What ${name(wait.payer)} lets ${name(wait.spender)} take from its hub deposit is short by ${amountText(wait.shortBy, yar.nativeCurrency)}.`
    case 'relayerCoin': {
      const chain = chainOf(wait.chainId)
      return `The relayer is short by ${amountText(wait.shortBy, chain.nativeCurrency)} on ${chain.name}.`
    }
    case 'timeoutClaim':
      return 'The deadline has passed. Anyone may claim the timeout.'
    case 'unprofitable':
      return `No relayer finds its fee enough. Delivery costs ${amountText(wait.cost, feeUnitOf(message.sourceChainId))}, and the lowest margin is ${wait.margin}%.`
    case 'challengePeriod':
      return `${clientName(wait)} has a challenge period running until ${formatTime(wait.until)}.`
    case 'frozen':
      return `${clientName(wait)} is frozen, and takes no proof until it is restored.`
    case 'clientExpired':
      return `${clientName(wait)} has expired, and takes no proof until it is restored.`
    case 'noReceiver':
      return `${receiverOf(message).name} has no contract at ${name(wait.address)}. It can be delivered once one is deployed there.`
    case 'wrongVersion':
      return `${name(wait.address)} was written for ISMP version ${wait.version}, and this network speaks version ${ismpVersion}.`
    case 'callbackReverts':
      return `It cannot be delivered while ${name(wait.address)} fails: ${describeRevert(wait.revert, abi)}.`
    default:
      return wait.description
  }
}
