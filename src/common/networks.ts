export const NETWORKS = ['clearnet', 'tor', 'i2p', 'yggdrasil'] as const;
export type Network = (typeof NETWORKS)[number];

export const NETWORK_TITLES: Readonly<Record<Network, string>> = {
  clearnet: 'the ordinary web',
  tor: 'Tor',
  i2p: 'I2P',
  yggdrasil: 'Yggdrasil',
};
