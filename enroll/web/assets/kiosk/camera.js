import { h } from '../lib/dom.js';
import { t } from '../lib/text.js';
import { cameraSize, photoAspect, photoQuality } from '../lib/tuning.js';

/** @type {Record<string, string>} By the name of getUserMedia's error. */
const refusals = {
  NotAllowedError: t('The browser was not allowed to use the camera.', 'O navegador não recebeu permissão para usar a câmera.'),
  NotFoundError: t('No camera was found.', 'Nenhuma câmera foi encontrada.'),
  NotReadableError: t('Another program is using the camera.', 'Outro programa está usando a câmera.'),
};
const unavailable = t('The camera is not available.', 'A câmera não está disponível.');

export class Camera {
  video = h('video', { playsinline: true, 'aria-label': t('The camera’s view', 'Imagem da câmera') });

  /**
   * Shows the camera until signal aborts.
   * @param {AbortSignal} signal @param {(why: string) => void} onLost Told if it cannot be had or is unplugged, and expected to abort signal.
   * @returns {Promise<boolean>} Whether it is on.
   */
  async open(signal, onLost) {
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ video: { ...cameraSize, facingMode: 'user' } });
      const stop = () => stream.getTracks().forEach((track) => track.stop());
      signal.addEventListener('abort', stop);
      if (signal.aborted) stop();
      signal.throwIfAborted();
      stream.getVideoTracks()[0].addEventListener('ended', () => onLost(unavailable));
      Object.assign(this.video, { muted: true, srcObject: stream });
      await this.video.play();
    } catch (error) {
      if (!signal.aborted) onLost(refusals[/** @type {Error} */ (error).name] ?? unavailable);
    }
    return !signal.aborted;
  }

  /** Returns the middle of the view, as the guide frames it, at the camera's own resolution and not mirrored. @returns {Promise<Blob | null>} */
  photo() {
    const { videoWidth, videoHeight } = this.video;
    const width = Math.floor(Math.min(videoWidth, videoHeight * photoAspect));
    const height = Math.floor(Math.min(videoHeight, videoWidth / photoAspect));
    const canvas = h('canvas', { width, height });
    canvas.getContext('2d')?.drawImage(this.video, Math.round((width - videoWidth) / 2), Math.round((height - videoHeight) / 2));
    return new Promise((resolve) => canvas.toBlob(resolve, 'image/jpeg', photoQuality));
  }
}
