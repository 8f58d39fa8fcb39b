"""The words of cells: yes and no, statuses, priorities and weekdays, in the vocabulary's languages.

A word that could mean either, such as "pending", is in no list, so that the import asks.
"""

import re

from ...model.rules.priorities import Priority
from .numbers import means_none
from .titles import squeezed

KEEP, LEAVE_OUT = "keep", "leave out"
_YES = (
    "yes y true t 1 10 x oneway ja j wahr oui vrai si sim tak vero verdadero да 是 evet kylla ano"
)
_NO = "no n false f 0 00 twoway both nein falsch non faux falso nao nee nie нет 否 hayir ei nej ne"
_KEPT = """keep deliver confirmed open new released approved accepted active ok ready available
inservice operational working scheduled planned firm bestatigt bestaetigt offen neu freigegeben
aktiv verfugbar einsatzbereit inbetrieb confirme confirmee ouvert ouverte valide validee actif
disponible enservice confermato aperto attivo disponibile inservizio confirmado confirmada abierto
aprobado activo activa operativo operativa enservicio aberto ativo disponivel bevestigd actief
beschikbaar potwierdzone aktywny dostepny подтвержден активен 已确认 正常 可用"""
_LEFT_OUT = """leaveout cancelled canceled cancel void voided deleted rejected withdrawn delivered
completed inactive unavailable notavailable outofservice outoforder offroad offtheroad vor workshop
inworkshop maintenance inmaintenance undermaintenance repair inrepair underrepair broken brokendown
breakdown sold retired decommissioned storniert storno abgesagt geloscht geliefert erledigt inaktiv
werkstatt inwerkstatt inderwerkstatt ausserbetrieb defekt nichtverfugbar wartung reparatur annule
annulee livre livree inactif indisponible horsservice enpanne atelier enmaintenance annullato
annullata consegnato inattivo fuoriservizio officina inofficina guasto cancelado cancelada anulado
anulada entregado inactivo nodisponible fueradeservicio taller entaller averiado mantenimiento
enmantenimiento entregue inativo indisponivel oficina manutencao emmanutencao geannuleerd geleverd
buitendienst werkplaats anulowane niedostepny отменен отменено времонте ремонт
已取消 取消 维修 维修中 停用"""
_PRIORITIES: dict[Priority, str] = {
    "high": "high express critica urgent critical emergency must asap top hoch dringend kritisch "
    "eilig haute haut "
    "elevee urgente critique alta alto critico hoog wysoki pilne высокий срочно 高 紧急",
    "normal": "normal standard medium regular routine mittel normale moyenne media medio normaal "
    "normalny обычный 中 普通",
    "low": "low optional niedrig gering basse bas faible bassa baja bajo baixa laag niski "
    "низкий 低",
}
_IN_DOUBT = """hold onhold held pending blocked suspended draft shipped dispatched postponed
accident damaged gesperrt zuruckgestellt enattente bloque sospeso pendiente retenido bloqueado
pendente"""
_PARTS_OF_A_DAY = """am pm morning afternoon evening night noon vormittag vormittags nachmittag
nachmittags abends nachts matin apresmidi soir mattina pomeriggio tarde noche manha"""
_WEEKDAYS = """mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday
saturday sunday today tomorrow montag dienstag mittwoch donnerstag freitag samstag sonntag heute
morgen lundi mardi mercredi jeudi vendredi samedi dimanche demain lunes martes miercoles jueves
viernes sabado domingo hoy manana lunedi martedi mercoledi giovedi venerdi oggi domani"""


def _keyed(words: str, meaning: object) -> dict[str, object]:
    return dict.fromkeys(map(squeezed, words.split()), meaning)


_TRUTH = _keyed(_YES, True) | _keyed(_NO, False)
_STATUS = _keyed(_KEPT, KEEP) | _keyed(_LEFT_OUT, LEAVE_OUT)
_PRIORITY = {word: name for name, words in _PRIORITIES.items() for word in _keyed(words, name)}
_WEEKDAY = _keyed(_WEEKDAYS, True)


def truth_of(cell: str) -> bool | None:
    if cell in ("✓", "✔", "☑"):
        return True
    is_a_number = bool(re.search(r"\d", cell))
    if is_a_number and not re.fullmatch(r"[01](?:[.,]0)?", cell):
        return None
    meaning = _TRUTH.get(squeezed(cell))
    return None if meaning is None else bool(meaning)


def status_of(cell: str) -> str | None:
    """Of a word that says so by itself. Yes and no depend on their column's title."""
    meaning = _STATUS.get(squeezed(cell))
    return None if meaning is None else str(meaning)


def priority_of(cell: str) -> Priority | None:
    return _PRIORITY.get(squeezed(cell))


def may_be_a_status(cell: str) -> bool:
    """One that may keep a row from counting."""
    return status_of(cell) == LEAVE_OUT or squeezed(cell) in _IN_DOUBT.split()


def is_part_of_a_day(cell: str) -> bool:
    return squeezed(cell) in _PARTS_OF_A_DAY.split()


def is_weekday(cell: str) -> bool:
    return all(squeezed(word) in _WEEKDAY for word in words_in(cell) or [""])


def words_in(cell: str) -> list[str]:
    """The items of a cell that lists several."""
    items = (item.strip(" '\"") for item in re.split(r"[;,+|/\n]", cell.strip("[]{}")))
    return [] if means_none(cell) else [item for item in items if item]
