import { createBlockFromRLP } from '@ethereumjs/block'
import { createCustomCommon, Mainnet } from '@ethereumjs/common'
import { Account, createAddressFromString } from '@ethereumjs/util'
import { createVM, runBlock } from '@ethereumjs/vm'
import { encodeAbiParameters, pad, parseAbiParameters, parseEther, toBytes, toHex } from 'viem'
import { expect, test } from 'vitest'
import { alice, bob, chainId, openTestChain } from '../../../e2e/support/chain.ts'
import { kzg } from '../evm/kzg.ts'
import { encodeBlock } from './block.ts'
import { BlockBuilder } from './builder.ts'

const blobReader = pad('0xb10b', { size: 20 })
const depositContract = '0x00000000219ab540356cbb839cbe05303d7705fa'
const depositTopic = '649bbc62d0e31342afea4e5cd82d4049e7e1ee912fc0889aa790803be39038c5'

/** Stand-ins that write what the system contracts write. */
const code = {
  '0x000f3df6d732807ef1319fb7b8bb8522d0beac02': '0x42611fff4206555f35611fff611fff42060155',
  '0x0000f90827f1c53a10cb7a02335b175320002935': '0x5f35611fff600143030655',
  '0x00000961ef480eb55e80d19ad83579a64c007002': '0x60075f55604c5ff3',
  '0x0000bbddc7ce488642fb579f8b00f3a590007251': '0x00',
  [depositContract]: `0x365f5f377f${depositTopic}365fa1`,
  [blobReader]: '0x5f495f554a600155',
}

async function ethereumjsAtGenesis(hardfork) {
  const common = createCustomCommon({ chainId }, Mainnet, { hardfork, customCrypto: { kzg } })
  const vm = await createVM({ common })
  for (const { address } of [alice, bob])
    await vm.stateManager.putAccount(
      createAddressFromString(address),
      new Account(0n, parseEther('10000')),
    )
  for (const [address, hex] of Object.entries(code))
    await vm.stateManager.putCode(createAddressFromString(address), toBytes(hex))
  return vm
}

test.each(['cancun', 'prague', 'osaka'])(
  'a %s block with blobs, withdrawals and system calls is valid to ethereumjs',
  async (hardfork) => {
    const accounts = Object.fromEntries(Object.entries(code).map(([at, code]) => [at, { code }]))
    const { chain, rpc } = await openTestChain({ hardfork, genesis: { accounts } })
    const header = { ...chain.nextHeader(), parentBeaconBlockRoot: pad('0xbeac') }
    const builder = await BlockBuilder.begin(
      chain.engine,
      chain.history.archive.environment(header, chain.head),
    )

    const deposit = encodeAbiParameters(
      parseAbiParameters('bytes, bytes, bytes, bytes, bytes'),
      [48, 32, 8, 96, 8].map((size) => toHex(size, { size })),
    )
    const blobVersionedHashes = [pad('0x01ab', { dir: 'right' })]
    const requests = [
      { to: blobReader, blobVersionedHashes, maxFeePerBlobGas: 9n },
      { to: depositContract, data: deposit },
    ]
    for (const [nonce, request] of requests.entries()) {
      const raw = await alice.signTransaction({
        chainId,
        nonce,
        gas: 100_000n,
        maxFeePerGas: 10n ** 9n,
        ...request,
      })
      await builder.add(chain.engine.decodeTransaction(toBytes(raw)))
    }
    const { block } = await builder.seal([
      { index: 0n, validatorIndex: 1n, address: blobReader, amount: 3n },
      { index: 1n, validatorIndex: 2n, address: pad('0xe0', { size: 20 }), amount: 0n },
    ])

    const vm = await ethereumjsAtGenesis(hardfork)
    const theirs = createBlockFromRLP(encodeBlock(block), { common: vm.common })
    await theirs.validateData()
    const { stateRoot, requestsHash } = await runBlock(vm, {
      block: theirs,
      skipBlockValidation: true,
    })
    expect([toHex(stateRoot), requestsHash && toHex(requestsHash)]).toEqual([
      block.header.stateRoot,
      block.header.requestsHash,
    ])

    expect(await chain.importBlock(encodeBlock(block))).toBe('canonical')
    expect(await rpc('eth_getStorageAt', blobReader, 0)).toBe(blobVersionedHashes[0])
    expect(await rpc('eth_getBlockReceipts', 1)).toMatchObject([
      { type: '0x3', blobGasUsed: '0x20000', blobGasPrice: '0x1' },
      { logs: [{ data: deposit }] },
    ])
  },
)
