import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const small = { defaultProps: { size: 'xs' } };
const instant = { transitionProps: { duration: 0 } };

/** Controls are small by default, so screens need not say so. */
export const theme = createTheme({
  fontFamily: 'Inter, system-ui, sans-serif',
  fontSizes: { xs: '12px', sm: '12px', md: '13px' },
  defaultRadius: 'sm',
  primaryColor: 'blue',
  primaryShade: 9,
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    dark: [
      '#dde2ea',
      '#b9c1cd',
      '#98a2b3',
      '#8a94a6',
      '#343c4a',
      '#262c37',
      '#1e232c',
      '#161a21',
      '#12151b',
      '#0e1116',
    ],
  },
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray', size: 24 } },
    Button: {
      defaultProps: { size: 'xs' },
      styles: { root: { height: 26, paddingInline: 10, fontWeight: 500 } },
    },
    Input: small,
    InputWrapper: small,
    Autocomplete: small,
    Checkbox: small,
    MultiSelect: small,
    NativeSelect: small,
    NumberInput: { defaultProps: { size: 'xs', hideControls: true } },
    Radio: small,
    Select: { defaultProps: { size: 'xs', allowDeselect: false } },
    Switch: small,
    Textarea: small,
    TextInput: small,
    Menu: { defaultProps: { ...instant, shadow: 'md', withInitialFocusPlaceholder: false } },
    Modal: {
      defaultProps: { ...instant, closeButtonProps: { 'aria-label': 'Close' } },
      styles: { title: { fontWeight: 600 } },
    },
    Tooltip: { defaultProps: { openDelay: 400 } },
  },
});

/** Mantine's own quiet colours are too faint for small text. */
const legible = {
  '--mantine-color-text': 'var(--text)',
  '--mantine-color-dimmed': 'var(--muted)',
  '--mantine-color-placeholder': 'var(--muted)',
  '--mantine-color-error': 'var(--bad)',
  '--mantine-color-anchor': 'var(--accent)',
};

export const themeVariables: CSSVariablesResolver = () => ({ variables: {}, light: legible, dark: legible });
