/* What routes/incident.py takes and answers, as far as the screen reads it. */
export type LonLat = [lon: number, lat: number];
export type SiteDocument = Record<string, any>;

export interface LaterWind { since: string; wind_from_deg: number; wind_speed_m_s: number }

/** Whatever is left out, the server assumes and marks. */
export interface Call {
  town?: string;
  per_km2?: number;
  layers?: SiteDocument;
  location?: LonLat;
  substance?: string;
  container?: string;
  mass_t?: number;
  plant?: string;
  site?: SiteDocument;
  source?: string;
  scenario?: string;
  at_km?: number;
  place?: string;
  time?: string;
  time_is_assumed?: boolean;
  now?: string;
  wind_from_deg?: number;
  wind_speed_m_s?: number;
  air_temp_c?: number;
  sky?: string;
  snow?: boolean;
  later_winds?: LaterWind[];
  form?: Record<string, string>;
}

export interface Container { id: string; title: string; mass_t: number; basis: string }
export interface Substance { id: string; title: string; is_common: boolean; containers: Container[] }
export interface Vessel { source: string; scenario: string | null; title: string; location: LonLat; route: LonLat[] | null; length_km: number | null }
export interface Plant { id: string; name: string; vessels: Vessel[] }
export interface Choices { substances: Substance[]; plants: Plant[] }

export interface Front { minutes: number; is_now: boolean; is_final: boolean; clock: string; title: string; reach_m: number; people_text: string }
export interface Post { label: string; name: string; is_main: boolean; location: LonLat; place: string }
export interface Warning { code: string; message: string }

export interface Recipient {
  name: string;
  address: string | null;
  phone: string | null;
  location: LonLat;
  people: number | null;
  people_text: string;
  clock: string;
  is_reached: boolean;
  is_in_zone: boolean;
  action: string;
  instruction: string;
}

export interface Situation {
  title: string;
  hazard: string;
  place: string;
  location: LonLat;
  time: string | null;
  as_of: string | null;
  inputs: { key: string; title: string; text: string; is_assumed: boolean }[];
  winds: { clock: string; wind_from_deg: number | null; wind_speed_m_s: number; stability: string; text: string }[];
  people: number | null;
  people_text: string;
  people_basis: { is_estimate: boolean; is_invented: boolean };
  zone_is_known: boolean;
  reach_m: number;
  zones: { title: string; reach_m: number; people_text: string }[];
  fronts: Front[];
  facilities: Recipient[] | null;
  districts: Recipient[];
  instructions: { title: string; text: string }[];
  posts: Post[] | null;
  posts_note: string;
  public_text: string;
  warnings: Warning[];
}

export interface Shapes { features: { geometry: { type: string; coordinates: any } }[] }
export interface ZoneStyle { line: string; fill: string; opacity: number; hatched: boolean; dashed?: boolean }

export interface Answer {
  site: SiteDocument;
  call: Call;
  situation: Situation;
  zones: Shapes;
  zone_styles: ZoneStyle[];
  fronts: Shapes;
  cordon: Shapes;
}

declare global {
  /* From shared/shapes.js, which is no module. */
  function zoneShape(polygons: any, style: ZoneStyle, options?: object): L.Polygon;
}
