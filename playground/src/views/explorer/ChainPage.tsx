import { ChevronLeft, ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRewriteUrl } from '../../lib/kept.tsx'
import { devnet } from '../../network/devnet.ts'
import { modules, useDirectory } from '../../network/directory.ts'
import { useRead } from '../../network/hooks.ts'
import {
  type EvmPlace,
  heightOf,
  isEvm,
  type KnownPlace,
  parachain,
  places,
} from '../../network/places.ts'
import { AddressLink, PlaceTag } from '../../parts/links.tsx'
import { Button } from '../../ui/Button.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Tab, Tabs } from '../../ui/Tabs.tsx'
import { EvmBlocks } from './EvmBlocks.tsx'
import { parseHeight } from './parseHeight.ts'
import { RuntimeBlocks } from './RuntimeBlocks.tsx'

const pageSize = 12n

/** `top` is the highest block of the list. Without it, the list follows the head. */
type ChainPageProps = { place: KnownPlace; top?: string | undefined }

export function ChainPage({ place, top }: ChainPageProps): ReactNode {
  const head = useRead('height', place.key, () => heightOf(place))
  return (
    <Page title="Explorer">
      <Tabs label="Chains">
        {places.map((other) => (
          <Tab key={other.key} href={`/explorer/${other.key}`} isCurrent={other === place}>
            <PlaceTag place={other} />
          </Tab>
        ))}
      </Tabs>
      <Loaded query={head}>{(height) => <Blocks place={place} top={top} head={height} />}</Loaded>
      {isEvm(place) && <Contracts place={place} />}
      {place === parachain && (
        <AddressCard
          title="Modules"
          place={place}
          addresses={modules.map(({ address }) => address)}
        />
      )}
    </Page>
  )
}

function Blocks({ place, head, top: text = '' }: ChainPageProps & { head: bigint }): ReactNode {
  const rewriteUrl = useRewriteUrl()
  const setTop = (height: bigint): void =>
    rewriteUrl(`/explorer/${place.key}${height < head ? `/blocks/${height}` : ''}`)
  const chosenTop = parseHeight(text)
  const top = chosenTop !== undefined && chosenTop < head ? chosenTop : head
  const length = Number(top < pageSize ? top + 1n : pageSize)
  const heights = Array.from({ length }, (_, back) => top - BigInt(back))
  const actions = (
    <>
      <Button
        isRepeatable
        icon={ChevronLeft}
        disabled={top < pageSize}
        onClick={() => setTop(top - pageSize)}
      >
        Older
      </Button>
      <Button
        isRepeatable
        icon={ChevronRight}
        disabled={top === head}
        onClick={() => setTop(top + pageSize)}
      >
        Newer
      </Button>
    </>
  )
  return (
    <Card title="Blocks" actions={actions}>
      {isEvm(place) ? (
        <EvmBlocks place={place} heights={heights} />
      ) : (
        <RuntimeBlocks place={place} heights={heights} />
      )}
    </Card>
  )
}

function Contracts({ place }: { place: EvmPlace }): ReactNode {
  const addresses = useDirectory(place).contracts.map(({ address }) => address)
  const present = useRead('contractsOn', [place.key, addresses], async () => {
    const client = devnet.client(place.chain.id)
    const codes = await Promise.all(addresses.map((address) => client.getCode({ address })))
    return addresses.filter((_, index) => codes[index])
  })
  return <AddressCard title="Contracts" place={place} addresses={present.data ?? []} />
}

type AddressCardProps = { title: string; place: KnownPlace; addresses: string[] }

function AddressCard({ title, place, addresses }: AddressCardProps): ReactNode {
  return (
    <Card title={title}>
      <ul className="contract-links">
        {addresses.map((address) => (
          <li key={address}>
            <AddressLink place={place} address={address} />
          </li>
        ))}
      </ul>
    </Card>
  )
}
