export const WIDTH_MM = 185;
export const CONTENT_HEIGHT_MM = 228;
export const GAP_MM = 4;
export const HEADING_MM = 6;
export const ROW_MM = 4.6;
export const LINE_MM = 4;
export const FACT_MM = 12.5;

/** It touches nothing outside `.sheets`, as the station shows the same pages. */
export const PAGE_STYLE = `
@page { margin: 12mm; }
.sheets { color: #15181c; font: 10.5px/${LINE_MM}mm 'Inter Variable', system-ui, sans-serif; font-variant-numeric: tabular-nums; print-color-adjust: exact; }
.sheets * { box-sizing: border-box; margin: 0; }
.sheets .sheet { display: flex; flex-direction: column; box-sizing: content-box; width: ${WIDTH_MM}mm; min-height: 252mm; margin: 0 auto; background: #fff; }
.sheets .sheet + .sheet { break-before: page; }
@media screen { .sheets .sheet { margin-bottom: 4mm; padding: 12mm; } }
.sheets header { display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: baseline; gap: 0 6mm; margin-bottom: 3mm; padding-bottom: 1mm; border-bottom: 2px solid; }
.sheets header p { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.sheets header p:nth-child(even) { text-align: right; }
.sheets .name { font-size: 19px; font-weight: 700; line-height: 7mm; }
.sheets .content { display: grid; flex: 1; grid-template-columns: minmax(0, 1fr); align-content: start; gap: ${GAP_MM}mm; }
.sheets footer { display: flex; justify-content: space-between; padding-top: 1mm; color: #464d56; }
.sheets h2 { display: flex; gap: 3mm; height: ${HEADING_MM}mm; font-size: 12.5px; font-weight: 650; line-height: 5mm; white-space: nowrap; }
.sheets h2 span { overflow: hidden; font-size: 10.5px; font-weight: 400; text-overflow: ellipsis; }
.sheets h2 time { margin-left: auto; font-size: 10.5px; font-weight: 400; }
.sheets .text { overflow-wrap: anywhere; white-space: pre-wrap; }
.sheets .signature { width: 90mm; margin-top: 9mm; border-top: 1px solid; }
.sheets dl { display: grid; grid: auto-flow ${FACT_MM}mm / repeat(6, minmax(0, 1fr)); gap: 0 2mm; white-space: nowrap; }
.sheets dt, .sheets dd + dd { color: #464d56; font-size: 9.5px; line-height: 3.4mm; }
.sheets dt + dd { font-size: 13.5px; font-weight: 650; line-height: 4.6mm; }
.sheets table { width: 100%; border-collapse: collapse; white-space: nowrap; }
.sheets :is(th, td) { height: ${ROW_MM}mm; padding: 0; border-bottom: 1px solid #ddd8d4; font-size: inherit; font-weight: 400; text-align: right; }
.sheets th:first-child { text-align: left; }
.sheets thead th { color: #464d56; font-weight: 600; }
.sheets svg { display: block; width: ${WIDTH_MM}mm; height: auto; }
.sheets path { fill: none; stroke: #5c646e; stroke-linecap: round; stroke-linejoin: round; }
.sheets text { fill: #464d56; font-size: 10.5px; }
.sheets .strong { fill: #15181c; font-weight: 650; }
.sheets .rule { stroke: #ddd8d4; }
.sheets .range { stroke: #c3c8ce; stroke-linecap: butt; stroke-width: 2.4; }
.sheets .grid-minor { stroke: #fbe6e3; }
.sheets .grid-major { stroke: #f0b9b4; }
.sheets .ink { stroke: #15181c; stroke-width: 1.2; }
.sheets .dashed { stroke-dasharray: 4; }
.sheets path.measure { stroke: #1552c9; }
.sheets text.measure { fill: #1552c9; font-weight: 650; }
.sheets text[data-class] { font-weight: 650; }
.sheets text[data-class='S'] { fill: #5d3bd1; }
.sheets text[data-class='V'] { fill: #b84400; }
.sheets text[data-class='F'] { fill: #a8217a; }
`;
