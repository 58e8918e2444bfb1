import { t } from './text.js';

export const positions = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** @param {number} position */
export const fingerSlot = (position) => `finger-${position}`;

/** @type {Record<string, string>} In the order in which slots are shown. */
const slots = {
  record: t('Record', 'Dados'),
  student: t('Student’s record', 'Dados do estudante'),
  face: t('Photo', 'Foto'),
  'finger-1': t('Right thumb', 'Polegar direito'),
  'finger-2': t('Right index finger', 'Indicador direito'),
  'finger-3': t('Right middle finger', 'Médio direito'),
  'finger-4': t('Right ring finger', 'Anular direito'),
  'finger-5': t('Right little finger', 'Mínimo direito'),
  'finger-6': t('Left thumb', 'Polegar esquerdo'),
  'finger-7': t('Left index finger', 'Indicador esquerdo'),
  'finger-8': t('Left middle finger', 'Médio esquerdo'),
  'finger-9': t('Left ring finger', 'Anular esquerdo'),
  'finger-10': t('Left little finger', 'Mínimo esquerdo'),
  'finger-0': t('Unknown finger', 'Dedo desconhecido'),
  'slap-right': t('Right slap', 'Batida direita'),
  'slap-left': t('Left slap', 'Batida esquerda'),
  'slap-thumbs': t('Thumbs slap', 'Batida dos polegares'),
  card: t('Ten-print card', 'Ficha decadactilar'),
  signature: t('Signature', 'Assinatura'),
  transaction: t('ANSI/NIST file', 'Arquivo ANSI/NIST'),
};

/** @param {string} slot */
export const slotName = (slot) => slots[slot] ?? t('Enrollment', 'Cadastro');

/** @param {import('./types.js').Report} report */
export const slotsOf = (report) => Object.keys(slots).filter((slot) => slot in report.captures);

/** @type {Record<string, string>} */
export const statusNames = {
  checking: t('Checking', 'Em verificação'),
  accepted: t('Accepted', 'Aceito'),
  review: t('In review', 'Em revisão'),
  rejected: t('Rejected', 'Rejeitado'),
  handed_off: t('With issuance', 'Entregue à emissão'),
  failed: t('System failure', 'Falha do sistema'),
  erased: t('Erased', 'Eliminado'),
};

/** @type {Record<string, string>} MI-CIN row 78. */
export const fingerCodes = { XX: t('Amputated', 'Amputado'), UP: t('Temporarily unavailable', 'Temporariamente indisponível') };

/** @type {Record<string, string>} MI-CIN row 80. */
export const noSignatureReasons = { 1: t('Not literate', 'Não alfabetizado'), 2: t('Unable to sign', 'Impossibilitado de assinar') };

/** @type {Record<string, string>} */
export const faceExceptions = { religious: t('Religious reason', 'Motivo religioso'), medical: t('Medical reason', 'Motivo médico') };

/** @type {Record<string, string>} */
const causes = {
  'face.not_found': t('No face', 'Sem rosto'),
  'face.multiple': t('Several faces', 'Vários rostos'),
  'face.too_small': t('Face too small', 'Rosto pequeno'),
  'face.framing': t('Framing', 'Enquadramento'),
  'face.yaw': t('Head turned', 'Cabeça virada'),
  'face.pitch': t('Chin up or down', 'Queixo alto ou baixo'),
  'face.roll': t('Head tilted', 'Cabeça inclinada'),
  'face.eyes_closed': t('Eyes closed', 'Olhos fechados'),
  'face.gaze': t('Looking away', 'Olhar desviado'),
  'face.mouth_open': t('Mouth open', 'Boca aberta'),
  'face.expression': t('Expression', 'Expressão'),
  'face.blur': t('Blurred photo', 'Foto desfocada'),
  'face.underexposed': t('Dark photo', 'Foto escura'),
  'face.overexposed': t('Washed-out photo', 'Foto estourada'),
  'face.lighting': t('Uneven light', 'Luz desigual'),
  'face.colour': t('Colour of the photo', 'Cor da foto'),
  'face.background': t('Background', 'Fundo'),
  'face.sunglasses': t('Dark glasses', 'Óculos escuros'),
  'face.glare': t('Glare on glasses', 'Reflexo nos óculos'),
  'face.occlusion': t('Face covered', 'Rosto coberto'),
  'face.head_covering': t('Head covered', 'Cabeça coberta'),
  'face.red_eye': t('Red eyes', 'Olhos vermelhos'),
  'face.compression': t('Photo too compressed', 'Foto muito comprimida'),
  'finger.missing': t('Missing finger', 'Dedo faltando'),
  'finger.blank': t('Blank print', 'Digital em branco'),
  'finger.low_quality': t('Poor print', 'Digital ruim'),
  'finger.small_area': t('Small print', 'Digital pequena'),
  'finger.too_dry': t('Dry print', 'Digital seca'),
  'finger.too_wet': t('Wet print', 'Digital úmida'),
  'finger.few_minutiae': t('Few minutiae', 'Poucas minúcias'),
  'finger.resolution': t('Print’s resolution', 'Resolução da digital'),
  'finger.repeated': t('Repeated finger', 'Dedo repetido'),
  'finger.swapped': t('Swapped fingers', 'Dedos trocados'),
  'finger.code_conflict': t('Finger code in conflict', 'Código de dedo em conflito'),
  'finger.best_of_tries': t('Best of several tries', 'Melhor de várias tentativas'),
  'finger.unknown_position': t('Unknown finger', 'Dedo desconhecido'),
  'finger.slap_count': t('Fingers in the slap', 'Dedos na batida'),
  'signature.missing': t('No signature', 'Sem assinatura'),
  'signature.blank': t('Blank signature', 'Assinatura em branco'),
  'signature.too_small': t('Small signature', 'Assinatura pequena'),
  'signature.cut_off': t('Signature cut off', 'Assinatura cortada'),
  'signature.too_plain': t('Plain signature', 'Assinatura simples demais'),
  'signature.not_signature': t('Not a signature', 'Não é assinatura'),
  'record.required': t('Missing data', 'Dado faltando'),
  'record.invalid': t('Invalid data', 'Dado inválido'),
  'record.check_digit': t('Check digit', 'Dígito verificador'),
  'record.conflict': t('Data in conflict', 'Dados em conflito'),
  'file.unreadable': t('Unreadable file', 'Arquivo ilegível'),
  'file.unsupported': t('Unsupported file', 'Arquivo não suportado'),
  'file.too_large': t('File too large', 'Arquivo grande demais'),
  'identity.duplicate': t('Same person, another CPF', 'Mesma pessoa, outro CPF'),
  'identity.mismatch': t('Same CPF, other prints', 'Mesmo CPF, outras digitais'),
  'review.rejected': t('Rejected by a reviewer', 'Rejeitado por revisor'),
  'issuance.refused': t('Refused by issuance', 'Recusado pela emissão'),
  'system.failed': t('System failure', 'Falha do sistema'),
};

/** A finding's code in a few words. A rare one stands for itself. @param {string} code */
export const causeName = (code) => causes[code] ?? code;
