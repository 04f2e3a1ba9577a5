/** A 16-bit cyclic redundancy check that takes the most significant bit first. */
export function crc16(polynomial: number, initial: number): (bytes: Uint8Array) => number {
  const table = new Uint16Array(256).map((_, byte) => {
    let value = byte << 8;
    for (let bit = 0; bit < 8; bit++) value = value & 0x8000 ? (value << 1) ^ polynomial : value << 1;
    return value;
  });
  return (bytes) => {
    let value = initial;
    for (let i = 0; i < bytes.length; i++) value = ((value << 8) & 0xffff) ^ table[(value >> 8) ^ bytes[i]];
    return value;
  };
}
