const PREFERRED_LEAD = /^(ML)?II$/i;
const READABLE_QUALITY = 0.5;

/** The lead for a tile: II or else the first, and another one only for as long as that is unreadable. */
export function chooseLead(
  leads: readonly string[],
  quality: Record<string, number> = {},
): string | undefined {
  const usual = leads.find((lead) => PREFERRED_LEAD.test(lead)) ?? leads[0];
  if (quality[usual] !== 0) return usual;
  return leads.find((lead) => quality[lead] >= READABLE_QUALITY) ?? usual;
}
