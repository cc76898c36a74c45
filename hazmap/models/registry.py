"""The models by name. The site schema and the API derive from this table."""

from hazmap.models.base import Model
from hazmap.models.blast.bleve import Bleve
from hazmap.models.blast.cloud_explosion import CloudExplosion
from hazmap.models.blast.fuel_air_explosion import FuelAirExplosion
from hazmap.models.blast.stored_explosive import StoredExplosive
from hazmap.models.dam_break.model import DamBreak
from hazmap.models.everyday.air_pollution import AirPollution
from hazmap.models.everyday.noise import Noise
from hazmap.models.fire.fireball import Fireball
from hazmap.models.fire.flash_fire import FlashFire
from hazmap.models.fire.jet_fire import JetFire
from hazmap.models.fire.pool_fire import PoolFire
from hazmap.models.fixed import Fixed
from hazmap.models.indoor_fire.model import IndoorFire
from hazmap.models.leak import Leak
from hazmap.models.plume.model import Plume
from hazmap.models.toxic_rd52.model import ToxicRd52

_FIRES = (PoolFire, Fireball, JetFire, FlashFire)
_BLASTS = (StoredExplosive, CloudExplosion, FuelAirExplosion, Bleve)
_EVERYDAY = (Noise, AirPollution)

_ALL: tuple[type[Model], ...] = (ToxicRd52, Leak, Plume, *_FIRES, *_BLASTS, DamBreak, IndoorFire, *_EVERYDAY, Fixed)

MODELS: dict[str, type[Model]] = {model.model_fields["model"].default: model for model in _ALL}
