import { Contrast } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import * as v from 'valibot'
import { createSavedStore, useStore } from '../lib/store.ts'
import { Button } from '../ui/Button.tsx'

/** index.html reads it too. */
const themeStore = createSavedStore('theme', v.picklist(['system', 'light', 'dark']), 'system')

/** Switches between the system's theme and the other one. */
export function ThemeButton(): ReactNode {
  const theme = useStore(themeStore)
  useEffect(() => document.documentElement.setAttribute('data-theme', theme), [theme])

  function toggle(): void {
    const other = matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark'
    themeStore.set(theme === other ? 'system' : other)
  }
  return (
    <Button
      icon={Contrast}
      aria-label="Switch theme"
      title="Switch theme"
      onClick={toggle}
      isRepeatable
    />
  )
}
