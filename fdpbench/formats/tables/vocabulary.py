"""The words of headers, and the concept that each stands for.

English, then German, French, Italian, Spanish, Portuguese, Dutch, Polish, Czech and the Nordic
languages, all in lower case and without accents. Some concepts have Russian and Chinese words too.
"""

_CONCEPTS = {
    "id": "identifier kennung identifiant identificativo identificador",
    "code": "codice codigo kod",
    "number": "no nr num nummer numero numer cislo",
    "name": "bezeichnung nom nome nombre naam nazwa nazev namn navn nimi",
    "station": "stations site sites outlet forecourt tankstelle standort stazione distributore "
    "impianto estacion gasolinera posto estacao tankstation stacja stacji stanice asema",
    "customer": "customers client cust kunde cliente klant klient zakaznik kund asiakas",
    "stop": "halt stopp arret fermata parada",
    "demand": "bedarf nachfrage demande besoin domanda fabbisogno demanda procura vraag "
    "zapotrzebowanie popyt poptavka behov",
    "order": "orders ordered delivery bestellung bestell auftrag lieferung liefer commande "
    "livraison ordine ordinato consegna pedido encomenda entrega bestelling zamowienie objednavka "
    "tilaus",
    "quantity": "qty amount menge quantite quantita cantidad quantidade hoeveelheid ilosc "
    "mnozstvi mangd maara",
    "volume": "volumen objetosc objem volym tilavuus",
    "capacity": "cap capac payload kapazitat kapazitaet fassungsvermogen fassungsvermoegen "
    "capacite "
    "capacita portata capacidad capacidade capaciteit inhoud pojemnosc kapacita kapacitet "
    "kapasitet kapasiteetti",
    "size": "grosse groesse taille dimensione tamano",
    "vehicle": "tanker truck lorry rig fahrzeug lkw tankwagen vehicule camion citerne veicolo "
    "autobotte mezzo vehiculo cisterna veiculo camiao voertuig pojazd vozidlo fordon ajoneuvo",
    "vehicles": "tankers trucks lorries fahrzeuge vehicules camions veicoli mezzi vehiculos "
    "camiones veiculos voertuigen pojazdy",
    "plate": "placa registration reg kennzeichen immatriculation targa matricula kenteken",
    "count": "units available anzahl stuck stueck conteggio aantal liczba pocet antal",
    "depot": "depots base home terminal yard garage warehouse hub lager tanklager betriebshof "
    "entrepot deposito almacen armazem magazyn baza depo varikko",
    "node": "osmid vertex junction knoten noeud nodo knoop wezel uzel",
    "road": "edge link street strasse strada carretera",
    "from": "source origin src orig tail von quelle origine da desde origen origem van od fran fra",
    "to": "target destination dest dst head nach ziel bis vers destinazione hasta destino para "
    "naar tot till til",
    "start": "starts begin departure beginn anfang abfahrt debut depart inizio partenza inicio "
    "salida partida vertrek poczatek",
    "end": "ends finish return arrival ende fin arrivee retour fine arrivo llegada fim chegada "
    "einde koniec slut",
    "cost": "成本 costs kosten cout costo coste custo koszt naklady kostnad",
    "weight": "gewicht poids peso waga",
    "distance": "运距 距离 dist length entfernung distanz strecke lange laenge longueur distanza "
    "lunghezza "
    "distancia afstand lengte odleglosc dystans vzdalenost avstand",
    "time": "times zeit uhrzeit temps heure tempo ora orario tiempo hora horario tijd czas cas tid",
    "duration": "dauer duree durata duracion duracao duur",
    "travel": "drive driving fahr fahrt reise trajet parcours viaggio percorrenza rij reis",
    "oneway": "directed einbahn einbahnstrasse sensunique sensounico sentidounico eenrichting "
    "jednokierunkowa",
    "direction": "dir richtung sens senso direzione sentido richting kierunek",
    "latitude": "lat breite breitengrad latitudine latitud breedtegraad szerokosc",
    "longitude": "lon lng long langengrad laengengrad longitudine longitud lengtegraad dlugosc",
    "x": "easting xcoord rechtswert",
    "y": "northing ycoord hochwert",
    "coordinate": "coord coords gps geo position koordinate geograficzna",
    "total": "totals sum summe gesamt totale totaal",
    "type": "kind category role typ art tipo soort",
    "open": "opens opening earliest offnung oeffnung offnet geoffnet fruhestens ouverture "
    "apertura abertura otwarcie",
    "close": "closes closing latest deadline schliesst schluss schliessung spatestens fermeture "
    "chiusura cierre fecho sluit sluiting zamkniecie",
    "closed": "blocked gesperrt geschlossen ferme chiuso cerrado gesloten",
    "due": "fallig",
    "date": "datum data fecha",
    "window": "windows tw slot fenster fenetre creneau finestra fascia ventana janela venster okno",
    "ready": "release bereit pret pronto listo",
    "service": "unload unloading discharge entlade entladung ablade dechargement scarico servizio "
    "descarga servicio",
    "load": "loading lade belade beladung chargement carico carga laad",
    "shift": "work working schicht arbeit turno dienst zmiana",
    "max": "largest biggest grosster grosstes maximum maximal maximale limit hochst limite "
    "massimo massima maximo maxima",
    "minimum": "minimal mindest minimo",
    "compartment": "compartments comp chamber chambers pot pots kammer kammern compartiment "
    "compartiments scomparto scomparti compartimento compartimentos komora komory",
    "meter": "metered flowmeter zahler zaehler compteur contalitri contador",
    "product": "products grade fuel fuels produkt sorte kraftstoff produit carburant prodotto "
    "carburante producto combustible produto combustivel brandstof paliwo",
    "named fuel": "diesel derv ulsd gasoil gazole gasolio gasoleo nafta ago petrol gasoline "
    "benzin benzine benzina bensin benzyna essence gasolina pms mogas unleaded ulp rul regular "
    "midgrade super premium kerosene kero paraffin jet avgas adblue def lpg autogas gpl hvo "
    "biodiesel ethanol heizol heizoel fioul heating",
    "price": "prices preis prix prezzo precio preco prijs cena value",
    "stock": "level inventory ullage bestand fullstand niveau giacenza livello nivel sales",
    "trips": "trip tours loads touren fahrten tournees voyages viaggi viajes viagens ritten",
    "reload": "reloads refill nachladen rechargement ricarica recarga",
    "fixed": "fix fixe fisso fijo fixo vaste",
    "factor": "multiplier faktor facteur fattore fator",
    "allowed": "access permitted eligible only erlaubt erlaubte zugang zufahrt acces autorises "
    "accesso ammessi acceso permitidos",
    "barred": "restriction restrictions restricted forbidden banned excluded verbot verboten "
    "interdit divieto prohibido",
    "priority": "urgent urgency critical prio importance dringend dringlichkeit kritisch urgente "
    "urgence "
    "urgenza urgencia critico prioriteit priorytet prioritat priorite priorita prioridad "
    "prioridade",
    "break": "breaks rest lunch pause pausa descanso pauze przerwa",
    "pickup": "collection backhaul abholung",
    "height": "hohe hoehe hauteur altezza altura",
    "speed": "geschwindigkeit vitesse velocita velocidad",
    "status": "disponivel statut stato situacao estatus availability verfugbarkeit verfuegbarkeit "
    "disponibilite "
    "disponibilita disponibilidad disponibilidade",
    "range": "autonomy autonomia autonomie reichweite",
    "unit": "uom me measure einheit mengeneinheit unite unita unidad unidade eenheid jednostka",
    "plant": "werk supply supplying refinery rack gantry ladestelle raffinerie planta refineria",
    "skills": "skill equipment equipped capabilities qualifications ausstattung "
    "ausrustung "
    "ausruestung equipement attrezzatura equipamiento equipo equipamento habilidades uitrusting",
    "needs": "need needed requires required requirement requirements anforderung anforderungen "
    "benotigt besoins requis requisiti requiere requisitos",
    "driver": "drivers crew fahrer chauffeur conducteur autista conductor motorista kierowca",
    "address": "addr adresse anschrift indirizzo direccion endereco morada adres city town village "
    "ort stadt ville citta comune ciudad municipio cidade plaats miasto zip postcode postal plz "
    "county country province land pays",
    "contact": "phone tel telephone telefon telefono telefone mobile fax email mail kontakt url "
    "website",
    "note": "notes comment comments remark remarks description instructions memo info bemerkung "
    "bemerkungen hinweis notiz kommentar beschreibung remarque remarques commentaire nota notas "
    "observaciones comentario observacoes opmerking uwagi",
    "detail": "line item pos payment terms paid invoiced printed shop carwash toilet cafe atm "
    "features population elevation altitude tare owner brand operator company manager make model "
    "year colour color vin reference ref "
    "invoice account po osm pumps nozzles staff employees odometer mileage marke betreiber baujahr "
    "hersteller marque enseigne marca modelo",
}
_FURTHER_SCRIPTS = {
    "code": "код 编码 编号",
    "number": "номер 序号",
    "name": "название наименование 名称",
    "station": "азс станция 加油站 站点",
    "customer": "клиент 客户",
    "demand": "потребность 需求 需求量",
    "order": "заказ 订单",
    "quantity": "количество 数量",
    "volume": "объем 容积",
    "capacity": "вместимость 容量 载重",
    "vehicle": "бензовоз 车辆 油罐车",
    "compartment": "отсек секция 车仓 油仓 隔舱",
    "depot": "нефтебаза 油库 车场",
    "product": "продукт топливо 油品",
    "latitude": "широта 纬度",
    "longitude": "долгота 经度",
    "status": "статус 状态",
    "date": "дата 日期",
    "time": "время 时间",
    "priority": "приоритет 优先级",
    "address": "адрес 地址",
    "note": "примечание 备注",
}
FILLERS = frozenset(
    [
        "usd",
        "eur",
        "gbp",
        "chf",
        "of",
        "the",
        "in",
        "is",
        "at",
        "de",
        "du",
        "des",
        "la",
        "le",
        "d",
        "di",
        "del",
        "della",
        "do",
        "der",
        "im",
        "w",
    ]
)

CONCEPT_OF = {
    word: concept
    for concept, words in (*_CONCEPTS.items(), *_FURTHER_SCRIPTS.items())
    for word in (concept, *words.split())
}
