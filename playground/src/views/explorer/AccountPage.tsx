import type { ReactNode } from 'react'
import {
  type Address,
  type GetProofReturnType,
  getAddress,
  type Hex,
  keccak256,
  pad,
  size,
  toHex,
} from 'viem'
import { InputError } from '../../lib/errors.ts'
import { formatInteger, plural } from '../../lib/format.ts'
import { attempt, parseAddress, parseInteger } from '../../lib/inputs.ts'
import { useRewriteUrl } from '../../lib/kept.tsx'
import { triePath } from '../../lib/triePath.ts'
import { devnet } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { useRead } from '../../network/hooks.ts'
import { type EvmPlace, heightOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { BlockLink } from '../../parts/links.tsx'
import { NotFound } from '../../parts/NotFound.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { TextInput } from '../../ui/fields.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { OnPlace } from './DetailPage.tsx'
import { TrieDrawing } from './TrieDrawing.tsx'
import { useUrlField } from './useUrlField.ts'

type AccountPageProps = { place: EvmPlace; address: string; height?: string; slot?: string }

const latest = 'latest'

export function AccountPage({ place, ...url }: AccountPageProps): ReactNode {
  const { nameOf } = useDirectory(place)
  const rewriteUrl = useRewriteUrl()
  const address = attempt(() => parseAddress(url.address)).value
  const parts = { height: url.height === latest ? '' : (url.height ?? ''), slot: url.slot ?? '0' }

  function write(name: keyof typeof parts, part: string): string {
    const { height, slot }: typeof parts = { ...parts, [name]: part }
    rewriteUrl(`/explorer/${place.key}/address/${address}/${height || latest}/${slot}`)
    return part
  }
  const height = useUrlField(
    parts.height,
    (text) => (text.trim() ? parseInteger(text) : null),
    (value) => write('height', String(value ?? '')),
  )
  const slot = useUrlField(parts.slot, parseInteger, (value) =>
    write('slot', value < 2n ** 32n ? String(value) : toHex(value)),
  )
  if (!address) return <NotFound />
  return (
    <Page title={nameOf(address) ?? 'Account'} lead={<OnPlace place={place} />}>
      <div className="fields narrow">
        <TextInput label="At block" field={height} placeholder="Latest" inputMode="numeric" />
        <TextInput label="Storage slot" field={slot} className="mono" />
      </div>
      {height.value !== undefined && slot.value !== undefined && (
        <State place={place} address={address} height={height.value} slot={slot.value} />
      )}
    </Page>
  )
}

/** A `height` of `null` is the latest. */
type Question = { place: EvmPlace; address: Address; height: bigint | null; slot: bigint }

type Answer = {
  blockNumber: bigint
  codeSize: number
  proof: GetProofReturnType
  before: GetProofReturnType | undefined
}

async function readState({ place, address, height, slot }: Question): Promise<Answer> {
  const client = devnet.client(place.chain.id)
  const head = await heightOf(place)
  const blockNumber = height ?? head
  if (blockNumber > head) throw new InputError(`${place.name} has reached only block ${head}.`)
  const prove = (at: bigint): Promise<GetProofReturnType> =>
    client.getProof({ address, storageKeys: [toHex(slot, { size: 32 })], blockNumber: at })
  return {
    blockNumber,
    codeSize: size((await client.getCode({ address, blockNumber })) ?? '0x'),
    proof: await prove(blockNumber),
    before: blockNumber > 0n ? await prove(blockNumber - 1n) : undefined,
  }
}

function State(question: Question): ReactNode {
  const { place, address, height, slot } = question
  const query = useRead('account', [place.key, address, height, slot], () => readState(question))
  return <Loaded query={query}>{(answer) => <Proven place={place} {...answer} />}</Loaded>
}

function Proven({
  place,
  blockNumber,
  codeSize,
  proof,
  before,
}: Answer & { place: EvmPlace }): ReactNode {
  const { key = '0x', value = 0n, proof: slotProof = [] } = proof.storageProof[0] ?? {}
  const account = triePath(keccak256(proof.address), proof.accountProof, before?.accountProof ?? [])
  const slotKey = keccak256(pad(key as Hex))
  const storage = triePath(slotKey, slotProof, before?.storageProof[0]?.proof ?? [])
  return (
    <>
      <Card title="State">
        <Facts
          of={{
            Address: <HexValue value={getAddress(proof.address)} />,
            Block: <BlockLink place={place} number={blockNumber} />,
            Balance: <Amount value={proof.balance} unit={place.chain.nativeCurrency} />,
            Nonce: formatInteger(proof.nonce),
            Code: codeSize > 0 ? plural(codeSize, 'byte') : 'None',
            'Slot holds': <HexValue value={toHex(value, { size: 32 })} />,
            'As a number': value > 0n && value < 2n ** 128n && formatInteger(value),
          }}
        />
      </Card>
      <div className="columns">
        <Card title="Proof of the account" lead="From the state root, by the hash of the address.">
          <TrieDrawing path={account} />
        </Card>
        <Card title="Proof of the slot" lead="From the storage root, by the hash of the slot.">
          <TrieDrawing path={storage} />
        </Card>
      </div>
    </>
  )
}
