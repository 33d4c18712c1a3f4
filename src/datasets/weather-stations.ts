import { UsageError } from '../shared/errors.js';

/** Airport and station, for the US airports with airline service whose station has another code. */
const PAIRS = `
  ADK:PADK ADQ:PADQ AKN:PAKN ANC:PANC ANI:PANI BET:PABE BRW:PABR CDB:PACD CDV:PACV DLG:PADL DUT:PADU ENA:PAEN
  FAI:PAFA GAL:PAGA GST:PAGS HOM:PAHO JNU:PAJN KSM:PASM KTN:PAKT MCG:PAMC OME:PAOM OTZ:PAOT PSG:PAPG SCC:PASC
  SDP:PASD SIT:PASI SNP:PASN UNK:PAUN VDZ:PAVD WRG:PAWG YAK:PAYA
  HNL:PHNL ITO:PHTO JHM:PHJH KOA:PHKO LIH:PHLI LNY:PHNY MKK:PHMK OGG:PHOG
  BQN:TJBQ MAZ:TJMZ PSE:TJPS SJU:TJSJ STT:TIST STX:TISX GUM:PGUM PPG:NSTU ROP:PGRO SPN:PGSN
  AZA:IWA BKG:BBG CLD:CRQ FCA:GPI HHH:HXD MQT:SAW SCE:UNV USA:JQF UST:SGJ UTM:UTA YUM:NYL`;

/** By airport. Any other station is matched through OpenFlights' ICAO codes, or has its airport's code. */
export const STATIONS: ReadonlyMap<string, string> = new Map(
  PAIRS.trim()
    .split(/\s+/)
    .map((pair) => [pair.slice(0, 3), pair.slice(4)]),
);

/** The Mesonet leaves out the K of an ICAO code. */
export const ICAO_WITH_K = '^K([A-Z0-9]{3})$';

/** The stations for a list such as `JFK,HNL,EGLL`. */
export function stationsIn(list: string): string[] {
  const stations = list
    .split(/[,+]/)
    .map((word) => word.trim().toUpperCase())
    .map((code) => {
      if (!/^(?!\d+$)[A-Z0-9]{3,4}$/.test(code))
        throw new UsageError(`"${code}" is not the code of an airport or a station, such as JFK or EGLL.`);
      return STATIONS.get(code) ?? code.replace(new RegExp(ICAO_WITH_K), '$1');
    });
  return [...new Set(stations)];
}
