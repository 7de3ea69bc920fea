import { MOST_COLUMNS } from './tables.js';

export function styleSheet(): string {
  const labels = Array.from(
    { length: MOST_COLUMNS },
    (_, at) => `.wide tbody tr>:nth-child(${at + 1})::before{content:var(--c${at + 1})}`,
  );
  return `
*{box-sizing:border-box}
html{font-size:15px;-webkit-text-size-adjust:100%;print-color-adjust:exact}
body{font:1rem/1.45 system-ui,sans-serif;color:#1f2933;background:#fff;max-width:1040px;margin:1rem auto 3rem;padding:0 1rem;overflow-wrap:break-word}
h1{font-size:1.6rem;line-height:1.2;margin:0 0 .2rem}
h2{font-size:1.25rem;margin:2rem 0 .5rem;border-bottom:1px solid #cbd2d9}
h3{font-size:1rem;margin:0 0 .2rem}
h2,h3,summary{break-after:avoid}
p,ul{margin:.4rem 0}
.facts{color:#3e4c59;margin:0}
.facts span:not(:last-child)::after{content:'\\a0· '}
nav{font-size:.87rem;margin:.2rem 0}
nav a{margin-right:.7rem;color:#0072b2;white-space:nowrap}
h2.part{font-size:1.5rem;margin-top:3.5rem;border-bottom:3px solid #1f2933}
.verdict{--tone:#52606d;display:flex;flex-wrap:wrap;gap:.3rem 2rem;align-items:center;border-left:5px solid var(--tone);background:#f5f7fa;padding:.45rem 1rem;margin:.6rem 0}
.good{--tone:#007a5a}.doubtful{--tone:#b87900}.bad{--tone:#c2370a}
.verdict p{flex:3 1 22rem;margin:0}
.verdict strong{display:block;font-size:1.1rem}
.gauge{flex:1 1 14rem;position:relative;height:.8rem;margin:1.15rem 0;background:#dde3e9;font-size:.8rem}
.gauge div{height:100%;background:var(--tone)}
.gauge span{position:absolute;padding:0 .25rem;white-space:nowrap;height:1.9rem;border-left:2px solid #1f2933}
.gauge .law{top:0;padding-top:.85rem}
.gauge .limit{bottom:0}
.headlines{display:grid;grid-template-columns:repeat(auto-fit,minmax(9.5rem,1fr));gap:.6rem;margin:.6rem 0 1rem}
.headlines div{border:1px solid #cbd2d9;border-radius:4px;padding:.4rem .7rem}
.headlines dt,.headlines dd{margin:0;font-size:.85rem;color:#3e4c59}
.headlines .value small{font-size:inherit;white-space:nowrap}
.headlines .value span{font-size:1.7rem;line-height:1.2;font-weight:650;color:#1f2933}
#warnings{background:#fff4e0;border-left:5px solid #d55e00;padding:.3rem 1rem;margin:.6rem 0}
#warnings h2{font-size:1rem;margin:0;border:0}
#warnings ul{margin:0;padding-left:1.1rem}
.pair{display:grid;grid-template-columns:repeat(2,minmax(0,1fr));gap:0 2rem;break-inside:avoid}
.table,figure{margin:0 0 1.3rem}
.narrow{max-width:760px}
.table,details{overflow-x:auto}
table{border-collapse:collapse;width:100%;font-size:.87rem;font-variant-numeric:tabular-nums}
table+table{margin-top:1rem}
th,td{padding:.16rem .45rem;border-bottom:1px solid #e4e7eb;text-align:right;vertical-align:top}
td{white-space:nowrap}
tr>:first-child,.t,.long{text-align:left}
tr>:first-child{padding-left:calc(var(--depth,0)*.9rem)}
tbody th,td.long{font-weight:400;white-space:normal;overflow-wrap:anywhere;min-width:10em}
thead th{border-bottom-color:#52606d;vertical-align:bottom;font-weight:600;color:#3e4c59}
.total>*{font-weight:650;background:#f0f4f8}
tr.part>*,.rounding>*{color:#52606d}
.rounding>*{font-style:italic}
.note{color:#52606d;font-size:.8rem;margin:.25rem 0 0}
.files{font-size:.87rem;padding:0;list-style:none}
.files li{border-bottom:1px solid #e4e7eb;padding:.15rem 0;break-inside:avoid;overflow-wrap:anywhere}
.files code{display:block;color:#52606d;font-size:.78rem}
figure{break-inside:avoid}
figure svg{display:block;max-width:100%;height:auto}
figure svg+svg{display:none}
summary{cursor:pointer;padding:.15rem 0}
details details{margin-left:1rem}
details[open]{margin-bottom:1rem}
.printed{display:none}
@media screen and (max-width:960px){
.pair{display:block}
tbody th,td.long{min-width:5em}
td.t{white-space:normal;overflow-wrap:anywhere}
.wide,.wide tbody{display:block}
.wide thead{display:none}
.wide tr{display:flex;flex-wrap:wrap;gap:0 .7rem;padding:.3rem 0;border-bottom:1px solid #cbd2d9}
.wide tbody tr>*{border:0;padding:0;text-align:left;min-width:2.6em;background:none}
.wide tbody tr>th{flex:0 0 100%;font-weight:600;padding-left:calc(var(--depth,0)*.5rem)}
.wide .total{background:#f0f4f8}
.wide td:empty{display:none}
.wide td::before{display:block;white-space:normal;font-size:.72rem;font-weight:400;color:#52606d}
${labels.slice(1).join('\n')}
.wide tbody::before{content:var(--c1);display:block;font-weight:600;color:#3e4c59;border-bottom:1px solid #52606d}
}
@media screen and (max-width:620px){
h1{font-size:1.35rem}
nav{display:none}
th,td{padding-left:.5rem;padding-right:0}
ul{padding-left:1.2rem}
figure svg:first-child{display:none}
figure svg+svg{display:block}
}
@page{size:A4;margin:15mm 15mm 17mm;@bottom-right{content:counter(page) ' of ' counter(pages);font:8pt system-ui,sans-serif;color:#52606d}}
@media print{
html{font-size:9.5pt}
body{margin:0;padding:0;max-width:none}
nav,details:not([open]){display:none}
h2{margin-top:1.2rem}
h2.part{margin-top:0;break-before:page}
.printed{display:block}
.short,tr,.verdict,.headlines{break-inside:avoid}
.facts,p,ul{font-size:.9rem}
#not-covered ul{columns:2}
#not-covered,#assumptions{break-inside:avoid}
.headlines{padding-right:1px}
.headlines dt{font-size:.76rem}
.table,details{overflow:visible}
th,td{padding-top:.1rem;padding-bottom:.1rem;line-height:1.25}
figure svg{max-width:160mm}
}
`;
}
