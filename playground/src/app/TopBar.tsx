import { Search, Wallet } from 'lucide-react'
import { type ReactNode, type SubmitEvent, useState } from 'react'
import { useConnection } from 'wagmi'
import { Link, useLocation } from 'wouter'
import { shorten } from '../lib/format.ts'
import { ismpVersion } from '../network/devnet.ts'
import { useDirectory } from '../network/directory.ts'
import logo from './logo.svg'
import { ThemeButton } from './ThemeButton.tsx'

export function TopBar(): ReactNode {
  return (
    <header className="top-bar">
      <Link href="/" className="brand">
        <img src={logo} alt="" width={28} height={28} />
        Crossyard
      </Link>
      <SearchBox />
      <Link
        href="/controls"
        className="badge version"
        data-tone="ismp"
        title="Change it under Controls"
      >
        ISMP version {ismpVersion}
      </Link>
      <ThemeButton />
      <WalletLink />
    </header>
  )
}

function SearchBox(): ReactNode {
  const [text, setText] = useState('')
  const [, navigate] = useLocation()
  function search(event: SubmitEvent): void {
    event.preventDefault()
    if (text.trim()) navigate(`/search/${encodeURIComponent(text.trim())}`)
    setText('')
  }
  return (
    <search>
      <form className="control" onSubmit={search}>
        <Search className="muted" aria-hidden />
        <input
          type="search"
          aria-label="Search"
          placeholder="Hash, address or block number"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </form>
    </search>
  )
}

function WalletLink(): ReactNode {
  const { address } = useConnection()
  const { nameOf } = useDirectory()
  return (
    <Link href="/wallet" className="button">
      <Wallet aria-hidden />
      {address ? (nameOf(address) ?? shorten(address)) : 'Connect'}
    </Link>
  )
}
