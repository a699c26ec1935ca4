import type { Message } from 'crossyard'
import {
  useBalances,
  useDispatchPost,
  useMessageHistory,
  useMessageStatus,
  useRefreshOnChange,
  useSendYarTx,
  useYarQuote,
} from 'crossyard/react'
import { type BaseError, formatEther, parseEther } from 'viem'
import {
  useBalance,
  useConnect,
  useConnection,
  useConnectors,
  useDisconnect,
  useSwitchChain,
} from 'wagmi'
import { chains, devnet, wallet } from './config'
import { bob, inbox } from './network'

const { alpha, beta } = devnet.chains

export function App() {
  useRefreshOnChange()
  const { isConnected } = useConnection()
  const history = useMessageHistory()
  const bobOnBeta = useBalance({ address: bob, chainId: beta.id })
  return (
    <main>
      {isConnected ? <Account /> : <Connect />}
      {isConnected && <Send />}
      <p data-testid="bob">{bobOnBeta.data && formatEther(bobOnBeta.data.value)}</p>
      <ol>
        {history.data?.map((message) => (
          <Row key={message.id} message={message} />
        ))}
      </ol>
      {history.error && <p role="alert">{history.error.name}</p>}
    </main>
  )
}

function Connect() {
  const connect = useConnect()
  return useConnectors().map((connector) => (
    <button key={connector.uid} type="button" onClick={() => connect.mutate({ connector })}>
      Connect {connector.name}
    </button>
  ))
}

function Account() {
  const { address, chain } = useConnection()
  const switchChain = useSwitchChain()
  const disconnect = useDisconnect()
  const { data } = useBalances()
  return (
    <header>
      <p data-testid="account">
        {address} on {chain?.name}
      </p>
      <p data-testid="balance">{data && chain && formatEther(data.chains[chain.id].coin)}</p>
      {chains.map(({ id, name }) => (
        <button key={id} type="button" onClick={() => switchChain.mutate({ chainId: id })}>
          Switch to {name}
        </button>
      ))}
      <button type="button" onClick={() => wallet.selectAccount(devnet.accounts[1].address)}>
        Second account
      </button>
      <button type="button" onClick={() => disconnect.mutate({})}>
        Disconnect
      </button>
    </header>
  )
}

function Send() {
  const route = { chainId: alpha.id, targetChain: beta }
  const transfer = { ...route, target: bob, value: parseEther('1') } as const
  const quote = useYarQuote(transfer)
  const send = useSendYarTx()
  const post = useDispatchPost()
  const error = (send.error ?? post.error) as BaseError | null
  return (
    <section>
      <p data-testid="quote">{quote.data && formatEther(quote.data.inSourceCoin.total)}</p>
      <button type="button" onClick={() => send.mutate(transfer)}>
        Send coin
      </button>
      <button type="button" onClick={() => post.mutate({ ...route, to: inbox, body: '0x1234' })}>
        Send POST
      </button>
      {error && <p role="alert">{error.shortMessage}</p>}
    </section>
  )
}

function Row({ message }: { message: Message }) {
  const { data } = useMessageStatus({ message })
  return (
    <li>
      {message.protocol} {data?.outcome}
    </li>
  )
}
